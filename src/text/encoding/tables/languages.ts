// Made by scripts/text-tables. Change that, and not this file.
// The counts are from the UDHR, Unicode's CLDR, IPADIC, Jieba and spelling dictionaries: see docs/text.md.
import type { Language } from '../legacy/language.js';

export const PAIR_LEVELS: readonly number[] = [-2, 0, 2.5, 4.6];
export const CHARACTER_LEVELS: readonly number[] = [4, 7, 10.5];
export const CHARACTER_KINDS: readonly RegExp[] = [
  /[^\P{ASCII}A-Za-z]/u,
  /[A-Za-z]/,
  /\p{sc=Han}/u,
  /\p{sc=Hiragana}/u,
  /[\u30a1-\u30fc]/,
  /[\uff66-\uff9f]/,
  /\p{sc=Hangul}/u,
  /./su,
];

export const LANGUAGES: Readonly<Record<string, Language>> = {
  en: {
    weight: 0.21,
    also: [],
    table: { letters: '', costs: ',-0//-1//-41./../4.../11404', pairs: '', words: '' },
  },
  de: {
    weight: 0.091,
    also: ['lb', 'gsw'],
    table: {
      letters: 'ßäöü',
      costs: ',.0//,0/..40.0-/16-../216414242',
      pairs: '>MB=A>=R=<=9A>=-==M=@>==>AM=@=<,=====-====>===Q=>A=A====M>1M==-==-=2L=>=>=>==)',
      words: '',
    },
  },
  fr: {
    weight: 0.087,
    also: [],
    table: {
      letters: 'à-âç-ëîïóôöûüœ',
      costs: ',-0/0-100-32./-.03-...133237867406776878887',
      pairs:
        '=A=>==M>9==============<====F==============9=====================================M==============================================================<==================================9=====================Q=>A=A9========>=M===M=>=A===>=====-===========9=====================================================================================================================<======)',
      words: 'à',
    },
  },
  es: {
    weight: 0.12,
    also: ['gl', 'eu'],
    table: {
      letters: 'áéíñóúü',
      costs: ',,0./-201-23./.-04-../155322324258',
      pairs:
        'MBQM=======MBB=======M9=======)====BA==<===>==-===@============AM<=->=====M=>==A-======AMM9======:====<>====Q=>A=@AA====9A====================)',
      words: '',
    },
  },
  pt: {
    weight: 0.07,
    also: [],
    table: {
      letters: 'à-ãçéêíó-õú',
      costs: ',,0//-201-24//.-03-../16352824233433675',
      pairs:
        '=BB=QJN======A===A==AM>==============MA=========-====1====-=MNR=========9====A===A=======================================AM=>M>=9=====BM=>->>======AR=>R@R>=====>R=>R=R===<=9AM===>=======AM=>->:=======M=><>=>=====AM==M:===========-=========-===========1============',
      words: 'àé',
    },
  },
  it: {
    weight: 0.059,
    also: [],
    table: {
      letters: 'àèéìòù',
      costs: ',,0.0-102-63./.-/4.../15741477887',
      pairs:
        '>=>=======>=======>===========>=========<=============@M=>=>N================================================<==========',
      words: 'è',
    },
  },
  ca: {
    weight: 0.021,
    also: [],
    table: {
      letters: 'àç-éíïòóúü',
      costs: ',,0./-102-33./..03-../152442535374257',
      pairs:
        'Q=BABQ>==9==A====A>B===========A99==========9==<=>MAA===<===<===========A=================AM<>=>======-============>AM=I=L=====A=====9=======:A=AA==================BM=>========IQ>AQQAB=====:A======================)',
      words: '',
    },
  },
  nl: {
    weight: 0.045,
    also: ['af'],
    table: {
      letters: 'è-ëïöüĳ',
      costs: ',-00/,2/0.1/./-.07-..00163287857883',
      pairs:
        '=>=======================<A====================================-===========================================<M=============================================>=M9MM=====)',
      words: '',
    },
  },
  da: {
    weight: 0.042,
    also: ['nb', 'nn', 'no'],
    table: {
      letters: 'åæéöøü',
      costs: ',-02/,0/0.1../-.07-..004614337818',
      pairs:
        '==BA9=====BA=9<=<9BA99====<===BA===========A9=========A==>=><====BM=>=><==========================BM=:=><>9=============',
      words: '',
    },
  },
  sv: {
    weight: 0.03,
    also: [],
    table: {
      letters: 'äåéñö',
      costs: ',-01/-0/1.2../-/07-.-00551501781',
      pairs:
        '=M>>=>==QM=9=)-B1====-<==BA<=======B-<===M===RMMB-><>@BA>=L=N=I=M======================MAAP<M-M<M=*',
      words: '',
    },
  },
  fi: {
    weight: 0.019,
    also: [],
    table: {
      letters: 'äéñöšž',
      costs: ',,341-430-1../-./7/.-.05806/88367',
      pairs:
        '>>?>>====->>==>===>=<=========>>=======>=9>><======<==QMA==>=>=<>======================AM===><>=========================',
      words: '',
    },
  },
  is: {
    weight: 0.0059,
    also: ['fo'],
    table: {
      letters: 'áæéíðóöøúýþ',
      costs: ',-050.0/0.0../-008-...0762612300125243',
      pairs:
        'ME=JBQR>I=<=====>-QBB>-======)M9<RJN.=*8=N=M=A=,=>==MA=>NN==>=====)====>==M=MRNN=(.<===============AM=B<>->==M=M>AM===I===<=M=>A9>M<======M=B=>9==>>===A==R>1==NRAM=>A9A=A=A1>=BQH>=>@B<===M>=========<===>====A========>==8=====M=9>PA=B=-==-)',
      words: 'áí',
    },
  },
  ga: {
    weight: 0.0026,
    also: ['gd'],
    table: {
      letters: 'àáèéìíòóùú',
      costs: ',,0./.1/--75./..18...0578665062605161',
      pairs:
        'AM=bQQA========-=MAN=<===>====BNA<================A>A.9-===============>A>9===============A==<========]=N:=@=A=MANA==-=========IRQ<R>R==A=======9=======?AR=.>M==>A>A===========M=.:=A=A=================AMM<=>=>====)',
      words: 'éó',
    },
  },
  sq: {
    weight: 0.002,
    also: [],
    table: {
      letters: 'çë',
      costs: ',-03/-10.-////./03-.-/184214.',
      pairs: '@?9]==E-==E,M1A==>====M=R==-SVbB]=M=>+',
      words: '',
    },
  },
  et: {
    weight: 0.0014,
    also: [],
    table: {
      letters: 'äéõöüšž',
      costs: ',,15/-400-1.././08.-..078761813255',
      pairs:
        '=>AR=====A=IQB==AN===NB9======9===>NB98=======>=9NB9<==========B=-===<B=<============M>A)=M-=====AM===>=>==<Q=>@9A=A==-=======>===============)',
      words: '',
    },
  },
  cs: {
    weight: 0.0049,
    also: [],
    table: {
      letters: 'áéíóúýčďěňřšťůž',
      costs: ',-00/.320.1.//--/8//.//5610/2/641171521642',
      pairs:
        'bIM=AcMM=A=====.MNQM==-=9RMM=A==========M=N=MRMLA=-M=-=I-N=M==MA===-A=)1.A=bMM=A==>9M=====L=MA=A=NQM==>=MRMM--8-.=M==========NM===<MMAMEM=>=>=>ARMM9=@N->9B=>=N====@LA>=?=>ARMM======-=========B=-==>=====<==@L=BI>A>ANM===M2M0AABAQ=M>================QM=>=B=>=N===-==============A2M<R=NBM-====NBMAA>2AQ=MN=<==============AM===>=======-=-M<AARAM=====',
      words: '',
    },
  },
  sk: {
    weight: 0.003,
    also: [],
    table: {
      letters: 'áäéíóôúýčďĺľňŕšťž',
      costs: ',-00/.320.1.//.-08.////661107215621168348132',
      pairs:
        'NBA==^QN>=-======>=Q=MA====QABQ=8========<====A===NM>B==<=-:=9=<->=R===M=>====M:8-=BANBB==><====>======<=M==A=A=1>====RN>B=-9<=<=M>==========M=====9=====EM=>=>=>AN>B=========9=======I=>@>QMQ=A=====AM=.->=>=>====M>===I========================AL=>=>=>->=-==-.AM>P=R=M======R=JMMAMMB9M>===============================-=>A==A:=======9===M=========================R=>==A<=>9===9<M=>R=RA========9-==MA>======)',
      words: '',
    },
  },
  pl: {
    weight: 0.0085,
    also: [],
    table: {
      letters: 'óąćęłńśźż',
      costs: ',-0//.301-1.//.-08..//5/7/.224213363',
      pairs:
        'RN=2>=====QN==)B>====<9=====<=9<=MMN=A====MQNB><======<Q=MMN=MNB======MM===B.==MNBM=JQ>A.A=9-AL=>R>>NA==-@M=>M>B=====AH=>R>.NA==-M==B><BLM===AM=>M>JMM===AL=><>Q-Q-====================N=I===',
      words: '',
    },
  },
  hu: {
    weight: 0.0043,
    also: [],
    table: {
      letters: 'áäéíóöúüőű',
      costs: ',-000-1/0.1../..18.-.00560//803114325',
      pairs:
        '==MARN>===>=M===LQRB=-9===-===MNQ9-===9==9-===9===NRQ=9===============NQ=98=========9=====F]:>-><>ANRQ============M>QL=M<L=NABABM=>=>,9=>==I=>A=A==MAN=M>AM=M-=<JA==AM=9========Q=>A9A===A==->A==M===NA=========9====)',
      words: '',
    },
  },
  hr: {
    weight: 0.0044,
    also: ['bs', 'sr-Latn'],
    table: {
      letters: 'ćčđšž',
      costs: ',,00/.302-..//--/8././/786131422',
      pairs:
        '>===AA=N<<==>==<MNRQB>NBQ===>==MNRQ8HM>====M====Q>>RA===Q>>9>NB=A=A=<==>=9===MA=1==2==<==9=A=NB===)',
      words: '',
    },
  },
  sl: {
    weight: 0.0021,
    also: [],
    table: {
      letters: 'čšž',
      costs: ',,01/-412-/.//--/8.//0/7870002',
      pairs: '===B>==>A=IN>NM=N==RN)N===BMBQ<ABQAMRNAQ1A>BAM@=1=MAARAM>',
      words: '',
    },
  },
  ro: {
    weight: 0.0058,
    also: [],
    table: {
      letters: 'âéîăşţ',
      costs: ',-0.0-101-33./..07-/..15442284/01',
      pairs:
        '.?N?=A===QN;=A<Q=QN?===>MA<ANAN>=====A=QMQN><Q=======<BM==-><===>===========BN=>*>M>===DMNN=>===>.M=Q=NA2===QMBQ<RAR===P',
      words: '',
    },
  },
  tr: {
    weight: 0.012,
    also: ['az'],
    table: {
      letters: 'âçöüğış',
      costs: ',,010-210-5../.018.///178/081201/1',
      pairs:
        '-Q=B?=NA-NMAQE==MHA=>MZ====>M1NNA=NMJ======A=M@-NMJ=======MMA=N============Q==>>Q>=>=Q>AM=M=M=9=AAMA>=><>-=N=>=9>>M:M==@CEb=M=M=9Q0=B==M=B=Q=A*',
      words: '',
    },
  },
  lv: {
    weight: 0.0014,
    also: [],
    table: {
      letters: 'āčēģīķļņšūž',
      costs: ',-01/.304-0///.//9.-..08880/5150432134',
      pairs:
        'NAA]A>M===:=9M===B@N9@=====>=====NE9B====M9=-9A===>9=Q>NA->9=A=========QB>=B>NA=>9<B============-==AL=:=>=>=NA=M======-=====M=>1=A9P=AN=<B==<========M;A\\=M=I<MA>=A==9==Q===,==>======<====M<>=MB=2>==99-N>MR>A:=>=<>BI=>=><>====M====-=======)',
      words: '',
    },
  },
  lt: {
    weight: 0.0023,
    also: [],
    table: {
      letters: 'ąčėęįšūųž',
      costs: ',,030/405,1.//./09.-./08813420550321',
      pairs:
        '^:B^BB=L<===AM-M=B====M====]2==M91=M-M=@==-MNM=B==M=======MMAMMI=2=MM======M=====@==>M=======BA=<R=R===M=TM=K=B9BAM=A@==>==9=====A==>========NAA1==B==9MMBI=>-><>-===@QANRBRB=MM=>==MM=A=====',
      words: 'į',
    },
  },
  vi: {
    weight: 0.0073,
    also: [],
    table: {
      letters: 'à-âè-êíóôùúăđơư\u0300\u0301\u0303\u0309\u0323',
      costs: '+.0/115/..5100-/1301./153152106403305321000020/',
      pairs:
        'NbQRPWWBQBRR*(<--@QQ9M:=>RB9=-=IN>>>>QR=========Q=MNR*,)(APb=-NM>A========.9=QRQ<==-.RB===IMRN>B=QabLMM=R@<BAAMRN>======9==,.RB<A<MIN>=9=AQR=M-=R2,9===LN>======)==9-=AB9AMB=>======A>Q=.<N=9=MM=MBB2=BM-L==<AAAMRNVRNBBQQN-M>>>Q*)=====<==============-<9========QRNBBQQNMQ>>>R*)=<Q>-===========-=B=9==========NRN>BQQRMQ>>>R*(====-===========-=A==<9========QAMBAAAB===>>=*-O>QLRAR=A(,)-.BRRBBQMNR>>BAAM2(<RNBRRQNMQ>>>2.(MBQM.BR@=RMMMRRB2BBQIL:>MBAAQRR>AM>A=A>===>>=RQMBQM>ARA9RMMMRRB1BFQ=L:NMBABQRR*',
      words: '',
    },
  },
  ru: {
    weight: 0.017,
    also: ['be'],
    table: {
      letters: 'а-яёіў',
      costs: ',-0/0/-21-0.//.-0...0222024710430546',
      pairs:
        '9M=>=<-==6==?MM=M====B=MQBABB>:=9A==Q>.>>>NM=<===>BB.N>M=BA=AB<>=>>M====>MM=M=A==R=>M)=M>A>=====<==>=>>M====>=M<M=A-=B9.NMM>MAAM=BA=PBBBB>MM=BAMQAA>BV>R=9,=MBBRBA>R====Q==N>B=>=<==.=M=M=A==R=NQBB>2IMM====M=AN=A=M=====BB:=A<M====ABBN>>>Q>9===ML=M=A=8B==MA=ABN====-==A=A->=======A-MBR>==<==Q2AN>R====A==1=9=======M=--=MA==================>=M<M=A<<B=->=MNMAB==B9=>MM-M=======>MM=M===8==->MM=M=A=9B==============>=M=M==================-',
      words: 'викс',
    },
  },
  uk: {
    weight: 0.0041,
    also: [],
    table: {
      letters: 'а-щьюяєіїґ',
      costs: ',-0/0/.20.0.//--/.../3121250203.37',
      pairs:
        '9MY>=<-=]>=E=??=>M==NE=RNN>NM<=A>=Q>.>>>MANR<=QMQA@BA>N==M-M==M=A===>M]=I9A9MA?=><=AQB==N=-==M==Q=>===?]]<]=A<MN?@>NB=QMA>NA-NNNNN=AAQBNQ2BNFR>R.8==RQAAMBQ>R==BMJQ]?MA=<>*L]>]=A=M@;NRQAQ0BA>N9===NA=>=AAA>ABB>=Q<M-NAMQQ@AA>QB<MM=1A=A=>9AJ=M=MAAM====<MMMQ=A>==N=QA:=RRB==),=Q21>>R>=M===M<==M>======9==9======NRRI=BANM>>@->>MBM=<NAY>AA=AB>=AN->=M=M====<>A->;=>M==>5I=1A=A>-==M<===========',
      words: 'бвзйуяєії',
    },
  },
  bg: {
    weight: 0.0031,
    also: [],
    table: {
      letters: 'а-ъьюя',
      costs: ',-0/0/-20-2./0--/...03221320741',
      pairs:
        '>M===<-=M=E=>:=>===NBNN>NMM<=<=Q>B>>>NQ2==QMMAAB===>M.NNMM=M:=>M]<I=A=M==-L=BQB===A==>==A====>=I=M=A)M1A==>=A<===-NNNON=AA>AMA=N=F:QA9=RQMBMAMN==B=NQN?MMB=:MM=M=A=MANRQAQ0BAM====NAM?==>=ABB:=M<R1=MQQABAARR===AA=A=-)A=M==AA======M=M=@>=====>9RRR===MA2A=>R>MMM=M=-=M>====A>=RNR===]>MH-M9A=IM=====<====Q=1A=A==9=-.MM=M=A=IM',
      words: 'веис',
    },
  },
  sr: {
    weight: 0.003,
    also: ['mk'],
    table: {
      letters: 'а-ик-шђѓѕј-ќџ',
      costs: ',,0/0/-20-.//.-/.../33111578031475',
      pairs:
        ':M==-=)====A=>>M=A===<AN>NAABMB===QBBRMQQN=N==Q=1=N>Q>A===NNAAAMBM==>MM=A=>=<-<=><@>R>=====<=M=ABMBMA=?MM=A=><=<=MQQDB>MN>A==Q>>BQAM>MB=MBBR=Q=R===M>AMFF=>>QBM<AA=?M====MQBBNJ<===N====M=E===A>=NN.==;=BMB=ABBQMMAR=N=A9:>M=A-<=9=A=MM==========>MA=====MQMPRN>Q=A==R>.AQBM>M==ABA<=2=======<===9===========================9>=M=B>==A==A9=>M1====MQ2ARRR===>===<==A============================',
      words: 'аиосу',
    },
  },
  el: {
    weight: 0.0044,
    also: [],
    table: {
      letters: 'ΐά-ία-ϊό-ώ',
      costs: ',7/01/-100.202..//.3-/.//./11515012',
      pairs:
        '=A<===-E-LN>===========MR>A>=M=M=MBQB=J=,A=A=Q9BBMA>=><>=>MR=,N===M=MBQ^=N==A==M@B8===ABAR===?=ANA<=NB>=M==R-JRMQN.==RAMA=-.=========B>RB=<9QR>RA=Q9AMQB)=2=A=AR====Q==^<==M==N9<RANQNQ=>9A==ANAAQRM==><MNAB>PBA====>=MRNCP>M====9AAMQ===MB>A>=M--=NP==RANQ9QM>=A====M=Q>===LRSRbR_RRBNb==Q1=N>B<==A=MBHQRANQ=====AN=M=M=>>==M=MQMQ=-=A==B=Q=AB==-====<=======QQ=NA)A=AMQ============MR>AM=M-M=N>QQ==A===A=Q=>BM=>9==>==',
      words: 'ήηο',
    },
  },
  he: {
    weight: 0.0047,
    also: ['yi'],
    table: {
      letters: 'א-ת',
      costs: ',//00.-100-40.0.1/003/51/./.',
      pairs:
        '===A1>A>=A=====A=======>-B====AMAM=QM=A=>>=>N=9=>=N==>=====9=<9=-===><=>NMN==BA=M-===>==M===Q====-====9=BM=====]M==M===M======A==AIRVRQRRARb====Q=A==PRRBRRBNRF:=-MB>=M===.==M=AAA=M===A==I>BMMA==MQA=>=Q====<=>A=====AAM=A=A=A>M=AMA==MM====Q===A=A====A=>.MBN=>M=AQ',
      words: 'ב',
    },
  },
  ar: {
    weight: 0.021,
    also: ['fa', 'ur'],
    table: {
      letters: 'ء-غف-يپچژکگ',
      costs: ',441633,///4001/4.1/1221502000...0.4-45723',
      pairs:
        '*I]========A<-==>==A===MBN=M==>=9-=======M==>===,====================M==N>======9=====>========-==P1O======-=A====A=====M=>==.MASNRQRBRbR^=>=AM>===========================MA==A=>====M===B==-><========>=-8>B====MA==>=QB>A==============>====A===A===M=======>==>=======M==<=MR>A>========9M>==M===<===><=>=-A=======>==>===A======NM=======================M===B==<R=============>=======A=M==<M=>===M==MB==9=A>======MA=MA=B====.9===A=====9==RA============NQ===A=-=MA==)M==>B<NANQ======M========>=-==>======M=M==QA-========A============>=============-===================M================9=======-',
      words: '',
    },
  },
  th: {
    weight: 0.0075,
    also: [],
    table: {
      letters: 'กขคฆ-ซญ-ลว-ฮะ-\u0e39เ-ไๆ-\u0e4c',
      costs: '-.107/1512376587400303.0036234//.7//24006/50/.2//3111/112272//571',
      pairs:
        '=A=>====<===*-ffR*,a?>=>M<==M==M9)A=9M>====BM===MM===N1=.AM9M>-9=>A====AQM=:9M==<-==========================<M========MA==QABB=MBAMA=======M>BM=8<-A===================9=====AM===MN===A=M==<,======A===A====BAM==-<===<==>-===M========<==================<=======================9====================9===================================<==================================-=======M==MA>=A9====:=MA===QA=MM=>M=99=====<===============-(=9==RM>>=MNL>=>AL>=98L====>==========>===9=======>M===M===NM=======A==M========A======<===AMQA-===B=M:A===9-==9-Q==========.==>=<->=========================M========M=A===99=============-A<=================A=======<=9=====<=======>>====.9====>=========M====M====M-===A=99AA-===>9=)====9============<==============>>MAM>AA-==,==<==.=====M>==M>==AMA=M===A===A===M:><===<==M>====--=M==-====9======M=N===I==>A=N=--<=MM=MRMQ<=QA@=-=<QA>MAQR==================<======-=A=========>====>=BA===============9=======:<==-M======MBBR<8QM;.>:9<=)B=M-=NQSNRRN=A==========<-=@eVR>=a?>========9===9=BB===Q======--=A====NQSNB=M===Q=======M@=MARRQ>=1=2=======<==N==>A==>=)=BN====N=>=NQM.QN>M==<=<====9=====A<ARQ===-9-A========M===NBBM==)M/<)@==-=<<===<QSRRRNBQ=A=======<=<--RQMR>M>B9>9==<======>MBBMB=QMBM<==-<9==NQ=LMN>M==BM9A===9=-=,B===QQ=A=M>9=====================:======)==QAM=MN>M==B=>)Q==AA===ANM92QQ>=Q>>=====>>>===A=L*BR==RM9==========================================9=>=======M===MBBM9=QM',
      words: 'ณๆ',
    },
  },
  ja: {
    weight: 0.016,
    also: [],
    table: {
      encoding: 'euc-jp',
      leads: [
        [142, 142],
        [161, 161],
        [163, 165],
        [176, 207],
      ],
      levels:
        '====8(((((((8(((((()8==========-<=====>>:====8========================<=======================J0J(,),)89,*),<()=-=))=-(L@8===-8()8(9,(,)0,(8)8(8<((8,)(N-A===BNRBRRNQRQBQQ>QQRQM>RA>>-BQ2>=RQBANRRRRNRMBB>QRMNANBQNNQARNNRMMQQBQNBQM9N==N=>QRQ=NQRNQ>B=NRRRBNQ=BNRRRRQRQNB>BRABQRQMRQRRRRRRNMBR=MQRRNRRNRQA>N==RMRLBMMQBN>NBN=ABARQNQBNBRR>M9=ANQRA=BBRN=RMQBN>>RRAQMB>MRNBQRRMMRBRMBQQBRAQABRQBNQA>B=QBRRAQQBR>>AQMQ>Q2NRBMNQ=N=BNMQAQQBNRBQMMRNQNRMAIRAM>>AA>N=QMBBNR=RRRBMAARNJBRRABQQBRRNBANRQ>ANQQR>MA>NRMBRRRNQNBRRB:INBQRRQN=M2>=QA=>=RQRQ>BM=NRBP>QRQAR=NMN=N=NRRRAR=P>BA>QBQQ=RNRR>B=RBQBQBANRRBQANMRAB1QNMRRR>=BQB=Q>QNQAMRRNBRNLQM>:RBNRQ=NAM>AABBQQA>:RRRRNQMMRRRQNRANQMBA<=BA=BMBMRRBM>RA>NA>AANBMRRQBRNR>>RRNQBRMQBBRBBR>NRBBBR>QRQA=NAA>RRA>QRNRBN>RNRQQ>H>NANNRRBMRNR=BRBQRBRB@M>BRRQN==Q>RRNRRRRRBANNRNQQRNBBQRNRNRBAABBNRRRRRRR2N>RMMQNM:NRRMBR=MNQRMAQBRQA>BBQBB=QBBR>NNMRRNRRRN=RRQBAJRN>Q>MR>MRARABRRNNBBBRBRQ>RRRANBQQNQR=NNAQRB=NNBBQQNBBBRRB>NRBM>Q2RRQBNNNBQMRARBBR>M=MQ>NQQB>BARRMBRNQRRRMNJNARBR>B=BJBAMQMRA>QB=R>RBQBQABNQRRQQRQRNNB=RRRRRJQRABABRR>=RRB=RRRNBBRRARNNNA2I=BQRR>MRJR:A>N=R>RR>NANBQRRRAQQQBJBQB>NRQQ=R>NNBRQQMNRQRARA>>>QQBRRMQBNBBRN:RMM>RRRR==============)',
      kindCosts: '03).,.75+*,.,///*8),2992-7*)177-+700)776+4444)44*.....*.+3),233/',
    },
  },
  zh: {
    weight: 0.036,
    also: [],
    table: {
      encoding: 'gb18030',
      leads: [
        [161, 161],
        [163, 163],
        [176, 215],
      ],
      levels:
        ')=M==8========================================================MMRRNQNANRRBRRBNRRBM>BRNR>>RRRRQBA>RQNMBBBRRRANNNNNRBQMRMNNNNMB>RBQBRR>N<NR=B=MQNAQMMMNMNQRRRQA>BRNNQNRBR>RMAQMBNMRRR=QRRRBQR>QBN>RRNRNRQRBAQQBQBRRR>QRNMIBABR=BBR=NN>>B>@MNAAR>=QR>BBRQRRQRBRQQ=NRQABMMBBAAQ>RNRBQRRRNNB>-B>RNRQBNAQMMR=NRNMBRNR>BMBRMQRRMQA>RBR>MAQQBQAQRQBQ>RQR>AR>AB=BRBMRMRMRAQRR=>=QQRN==R=BBRQQQR9>>BR>NRRRMMNNQR1MBNMQR>QBMAB=RBNAN>N=MN=>QRRBRQRRMBBNBNRNRAMMAQQ>NBQ=MBNBNNQMN=>M>NMBMQRBRBBBB=ANNMA>BRARRRARN>BBQAQ=QNQQ>AQAM>QR=>M=QQRRB>>RQRQQA>QRBRBRR>>>ABRABRRMBBRBRQAMQR=ARBNRBBQRQQRRRNNRQR=QRQRRR>ANR>QRRMNBB>ARNBABBQ>QRNB>>NQBRNBARQQRRBR=MQRM=QBRQRNRBBA>QQQRMQRA>RQQRM>QQBMQNQRBNNRRNNBQMNANRMRRMBRBRMRN>BB>MRQM>QBRBQBM=R=>BMNRNQBNRBRMQRRRNNQN=QRNQRRNBQAQNNRBBBRMRRQRNRRRRQRBRNRNRMNRMQRRRNRQBRNMBQMBBQRRR>RB>RRNBNRNQRRQB=MR>BQNM>>RNQBRM@ARRRQMRRQB.AQRQMBRNRAMQQMBBM>RRNMNQRRNBRNRM>RNBBRNN=N>BMR>B>>MABAM=N>=NBQAAA==QQRBMNRRR=QRQRBRQQBNBB=ANQQ>RRQMRNABRQBRR>ABRR>>RRR>Q>NNNRRQRNNQR>BRRQMRQA>B=BRQQ>>R=RQ>RNRMRRRRQQMBBRNI>NNAABN>NARMNA>RNQRQNBBQNMNRBNRNRM>RRQBAB>RNNAR=BBR=MB>Q=NA=B=RBQ=MMQMRBRRQRMMQ>MANQB=RNRM=RNR>N=R>>RBRNARRQBNRAM==RAARNBN>BMAQRQBBM>QBQ1N>Q=NQRQMQMRABQQQR=QQ==RQNNNRRRRB>N>QM<RRNRNNRAQ=MBBRMBRA>BMANAMARQBRRNR=RQNRQBR=QARRRRRRBRRRQ=RQMRR>QMRNBBNQ>R>MBNAQMMNB=AQM=Q=BMQNAAAM=RRRNNQQRAQ>MRAR>BQRBBRBBNRQ:NBN>B>BB>MM===',
      kindCosts: '46(88888**,.....*9)::::3*..*....*...*...*....*..*.....*.*0*0000-',
    },
  },
  'zh-Hant': {
    weight: 0.0088,
    also: ['yue'],
    table: {
      encoding: 'big5',
      leads: [
        [161, 161],
        [164, 198],
      ],
      levels:
        ')<<=================================================I==@ANQMQMRR>=:PN>A>RQL=ANMRMAABQBBR=>AMNB=AQMMQ=MAM@BQ>B>AQABMQAR=QRA>RB>=B==RMQR>BMQ>==>MMQMNRBQBR==RN==MRR=NQ==BQMRNRNA=>BBARN>MNPAMMMRRBM>=NQ=RBA=RMRMRRA>MBBM=Q>RRRRNMQQRBRRRNNNRRRRQ>ABRBQANQMQNARRRNQ>BN=RR>A>BQBARRRRRNRQBQARBQ>=N=MRRBQMRA=M=QNRQRB>MNBNRMR>MRRRQJNARBBNR>>ARRA=QAQMRBBBARQBNRBBRA>QRNRRRRRRBN>BRBN>R=NQRRMRQBRARMRNRRBRN>Q=RR2BARNRBRNRRNRBQRB>NQR=BR>A==BQNRQRBRQMNARRRRNQRRNBRRNRQAB>NBRMBQ=NAARRQRNQQQNRMAQMRBRQNRANRR>B=MNANRRRQRQRRRNRNRRBRB>QRQRRANRMNNRNR>RBRRARMRRRRBN>RABBRQBN>MA=MRRRN>RRMNBQRQRQMBRQRNRRRRAR>RRRN>NANRBQA=NQN>RRRABQRRRN=MRBB=BQRQBRRBQBARQ>RRRR>NRBBRR=RRRNBRRNRRR=RR=B>R>QAQRQRRRRBQRBRRNNBNRRRRRQNR=RR=NBBRRN>BR=RQB=>BQ=RNRRRMQB>QRRNRRR.>R>>RBR>RR>MBRRRB>BR>BNQRRRBRRRRRQ=RRRQNQRR=MRBQNRAQRRRRARBRNRRNRRBRNBRRRRRRRQ=RBAQRRNMRBARBQRRABNQRBRRQRBRRNQRRQRBRQQRQBQR>QRBA>RNR>ARRA=NBNAAM>QBQAARRRQRNRNRNN>RRRR>BMRBBRBQNNRRRRRNRRNBRARN>RAB>RBBRRNRR>RRQQRNBRQNRRRRNMNRRRRQRNNR>RBRBRB>QQRB>NQNRRRRRQBRN>RNRQNRRNRQMRBRQR>MBQRRRRNAMBRNRB>>NQBMN=BNA>RQNRR>RRRRRR>QBQQNRQRBRB>=RRRRRRRRRQARRB>RQQRRBNRRQQBMBRQNRRBRRRQRQRRRRBRRRRRR>QRRBRRQRANMRRNBBNRARQRQRRRRNMRA>R>RRRR>RRBQRMB=NA>RRRRRRRRRRR>BBNRRRR>QRNRBRRRMRR>BRBNQRRBBQMRQRRRQRRRRRRBRRBNRBRRQQRR>RQRRRRNJRBRQRMBBRNMBQNRRNR>NRBRMNRRRMARQNRQRRRRRQRARQRNN>BNNQRRRRARRRNBQQBRQRRAANNRNMRRNRRRQRRRB=RRA>==BRRRRRQRRRRQRABNRAQQNRRBBNBNRBRQRRRRBRRNRRRRARRBRBNRRRRBRNRMRRRRRMQRN>RARRRQ>NRRRRNRQN>>RRNRBRRNBRBBRRRQRQRMRRRRRRQRRRBNQRRQRANNARRBNBBBRBRQRR=RRQRRRQRRBNRNRRRNRRRRNRRBRRNRNRNBRRRMRRN>>NRB=QQB>RNBRRQMRRRRRRANRRRNRRBABR>NRRRRBRRRRNNRRRQRRANBRRRRRRRRRRRRBRRRRNQRBAQQRQRRRRBRRQQR>RRNRARRRNRQRRBQBRBRQNRNRRRRBRRRBRRRRRRRRMRRRARRBQ>MRRNRRNRRNRQBBRRR=NR>QRRQMRRRRBRQQRRRRRRRRRRRRRRBRRQNRRRBMRNRRBQNRRRRARBQRRRRNQRNRNRRRRQNRRQBBRRBRNARRR>RRRQRMBRRQRRRRRRQQRR>BRRQRBMRRRBRRRRRR:RRRBRNRRQRRRRRRBRRRRRRQRNANRRRRRRQRBRRRNBNBRRRRRRRRBRRB=========MRRRRRRRR==QA=========',
      kindCosts: '47(88888**-.....*:)::::1*..*....*...*...*....*..*.....*.*1)1111.',
    },
  },
  ko: {
    weight: 0.011,
    also: [],
    table: {
      encoding: 'euc-kr',
      leads: [
        [161, 161],
        [176, 200],
      ],
      levels:
        '=<=============================9ABBNNNRRRRRN=NQRNRRMARNQ2MQ>N@QBRRQRBR*ARRQJRNRBBMAQJANQNRRRNRRRRQRRRRRRQRRNRRRRRBRRRRRRRBRRR>RQ:NQARRQNRQRQRRRNRRNBBR=QBRRRRRRNQRRRRQR1QRQQPBB:>QBRQJQRBANNRNQRRR2MQRPRAMRQRNRQRR2MQBNRRNQNRNRRNQRRRRRRQRRRRRRRQRRRNR2MMNBMQRR>AQBNR>RRM2=NQRRRQR=QRRRRMQ2.QRJ=A<BR>R=RRRBMRNNNNNQN:>NNRRRRBAJRRRRRNRRBMQRNL>M>NMNRRBNAQNBRB=RQ:>RQRRR2MQRRRRRRRQQJMBAQQRBRRRRRRRRRBRRNRQRRQRR:NQQN=RBQRRR:BN>AN=RNQRR2AQBRRRRQRQR2RMNRRRNRRQRPQA,NMQRRNRRRRRRRRRRRRRRRRRRBNRRBRR:AQ>B>QRBMRNR2MN>QQ:=RLMNBANR2>RNNAQBRRARBQRIMNA>RNR2NR:RRJHQQRJR,P>N.MNMNQRRRRR.L=0RRRRR=QBBQRRQRRB=RBRQRRBRR9@>QBQRRRRRRRRRRRPRRRRRRRRRRRQRQQ>R=QRRRB>R>RRRR>RBRNRR>>BRNRRRNRR=NQJMRQBRRABRNRNRRRAMNRRRNNRRRQRRR@QNQB=QR>RRRARRNNRRBNNQRRNRRRQRRR<NRRBMRN>RBNRRRQRRARRQBQ>MRRJRQRQQRBRB=B>N9LMMQRAABRQQRNNNR<RB:MQRQRNRQRRRRRRQBRRRBRRNRAQ2',
      kindCosts: '/68888(8**....,.*.*.....*..*....*...*...*....*..*:::::)9*.....-*',
    },
  },
};
