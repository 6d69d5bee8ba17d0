import { append } from '../../../core/values/lists.js';

/**
 * Each group is the spellings of a name, joined by slashes, and then its short forms. They are in
 * lower case and without accents: English first, then Spanish, German, Dutch, Italian and Slavic.
 */
const GROUPS = `
abigail abby abbie gail,abraham abe bram,adrian ade,agnes aggie,alan/allan/allen al,albert al bert bertie,
alexander/aleksandr/alexandr/aleksander alex al alec lex xander sandy sasha sascha,
alexandra/aleksandra alex alexa lexi sandra sandy sasha ola,alfred al alf alfie fred,alice allie,
alison/allison/allyson ali allie ally,amanda mandy,amelia amy millie mia,andrea andi andie,andrew andy drew,
angela angie,ann/anne annie nan nancy,anna annie ania anya,anthony/antony tony ant,antonia toni,archibald archie,
arnold arnie,arthur art artie,barbara barb barbie babs basia,bartholomew bart,beatrice/beatrix bea trixie,
benjamin ben benny benji,bernard bernie,beverly bev,bradley brad,brian/bryan,bridget biddy,calvin cal,
cameron cam,caroline/carolyn/karoline carol carrie caro,cassandra cass cassie,
catherine/katherine/kathryn/katharine/cathryn cathy kathy kate katie katy kat cat kit kitty kay,
charles charlie charley chuck chas,charlotte charlie lottie lotte,chester chet,christian/kristian chris,
christina/christine/kristina/kristine chris chrissy christy tina kris,christopher/kristopher chris kit topher kris,
clifford cliff,constance connie,cynthia cindy,daniel dan danny dani,danielle/daniela dani,david dave davey davy,
deborah/debra deb debbie debby,dennis/denis denny,desmond des,diana/diane di,dominic/dominik dom,
donald don donny donnie,dorothy/dorothea dot dottie dolly dora,douglas doug,edmund ed eddie ned,
edward ed eddie eddy ted teddy ned,edwin ed eddie,eleanor/elinor ellie nora nell,
elizabeth/elisabeth liz lizzie lizzy beth betty betsy bess bessie eliza libby lisa elsie,emily em emmy,
emmanuel manny,eric/erik rick,ernest ernie,eugene gene,evelyn evie,florence flo,frances fran frankie fanny,
francis frank fran,franklin frank,frederick/frederic fred freddie freddy,gabriel gabe,
gabrielle/gabriella/gabriela gabby gabi,geoffrey/jeffrey/jeffery geoff jeff,george georgie,georgina georgie gina,
gerald/gerard gerry jerry,geraldine geri gerry,gertrude gertie trudy,gilbert gil,gordon gordy,gregory greg,
gwendolyn gwen,harold hal harry,harriet hattie,helen/helena nell lena,henry hank harry hal,herbert herb bert,
howard howie,isaac ike,isabel/isabella/isabelle/isobel bella izzy isa,jacob/jakob jake,jacqueline jackie,
james jim jimmy jimmie jamie,janet/janice jan,jason jay,jennifer jen jenn jenny jennie,jeremy/jeremiah jerry,
jerome jerry,jessica jess jessie,joanna/joanne/johanna jo,john/jon jack johnny johnnie,jonathan jon jonny john,
joseph/josef joe joey jo sepp,josephine jo josie,joshua josh,judith judy,julia/julie jules,
kathleen kathy kate katie,kenneth ken kenny,kimberly/kimberley kim,lawrence/laurence larry laurie,
leonard leo len lenny,lillian lily lil,linda/lynda lindy,louis/lewis lou louie,louise/louisa lou,lucille/lucinda lucy,
madeline/madeleine maddie maddy,marcus marc mark,mark/marc,margaret maggie meg peg peggy marge margie madge greta rita daisy,
martin marty,mary molly polly mae,matilda tilly,matthew/mathew matt matty,maximilian/maxwell max,megan/meghan meg,
melanie mel,melissa mel missy,melvin mel,michael mike mikey mick mickey michi,michelle/michele shelly,
mildred millie,mitchell mitch,mohammed/muhammad/mohamed/mohammad mo,natalie/natalia nat natasha,
nathaniel/nathan nat nate,nicholas/nicolas nick nicky nico,nicole nikki nicky,norman norm,oliver ollie,
olivia liv livvy,pamela pam,patricia pat patty patti patsy trish tricia,patrick pat paddy rick,penelope penny,
peter pete,philip/phillip/philipp phil pip,philippa pippa,priscilla cilla,rachel/rachael,randall/randolph randy,
raymond ray,rebecca/rebekah becky becca,reginald reg reggie,richard rich richie rick ricky dick,
robert bob bobby rob robbie bert,roberta bobbie,rodney/roderick rod,ronald ron ronnie,rosemary/rosalind rose rosie,
russell russ,samantha sam sammy,samuel sam sammy,sandra sandy,sarah/sara sally sadie,sean/shaun/shawn,
sebastian seb basti,sidney/sydney sid,sophia/sofia/sophie,stanley stan,stephanie/stefanie steph steffi,
stephen/steven steve stevie,stuart/stewart stu,susan/susanna/suzanne/susanne sue susie suzy susi,tamara tammy,
terence/terrence terry,theodore/theodor theo ted teddy,theresa/teresa terry terri tess tessa,thomas/tomas tom tommy thom,
timothy tim timmy,tobias toby tobi,valerie val,veronica ronnie,victor/viktor vic,victoria vicky vicki tori,
vincent vince vinny,virginia ginny,walter walt wally,wesley wes,william bill billy will willie willy liam,
winifred winnie,zachary zach zack zac,
alberto beto,alejandro alex ale,antonio tono toni tony,concepcion concha,dolores lola,eduardo lalo edu,enrique quique kike,
fernando nando,francisco paco pancho fran,guadalupe lupe,guillermo memo,ignacio nacho,jesus chuy chucho,jose pepe,
manuel manolo manu,mercedes merche,rafael rafa,roberto beto,rosario charo,santiago santi,
andreas andi,friedrich fritz,gabriele gabi,heinrich heinz heiner,johannes/johann hans hannes,katharina kathi katja,
matthias/mathias matze,nikolaus klaus niko,stefan/stephan,ulrich uli,ursula uschi ulla,wilhelm willi,wolfgang wolf,
cornelis kees,hendrik henk,willem wim,giovanni gianni,giuseppe beppe peppe pino,luigi gino,salvatore toto salvo,
jakub kuba,katarzyna kasia,malgorzata gosia,piotr piotrek,tomasz tomek,
aleksei/alexei/alexey lyosha,anastasia nastya,dmitri/dmitry/dmitriy dima,ekaterina/yekaterina katya,elena/yelena lena,
ivan vanya,maria masha,mikhail misha,nikolai/nikolay kolya,olga olya,pavel pasha,sergei/sergey seryozha,
tatiana/tatyana tanya,vladimir vova volodya,
александр саша шура,александра саша,алексей леша,анастасия настя,анна аня,владимир вова володя,дмитрий дима,
екатерина катя,елена лена,иван ваня,мария маша,михаил миша,наталья наташа,ольга оля,павел паша,татьяна таня`;

/** The names that a word can stand for, each by its first spelling. */
let formalNames: Map<string, string[]> | undefined;
const spellings = /* @__PURE__ */ new Set<string>();
const initials = /* @__PURE__ */ new Map<string, string[]>();

function table(): Map<string, string[]> {
  if (formalNames) return formalNames;
  formalNames = new Map();
  for (const group of GROUPS.split(',')) {
    const [formal, ...short] = group.trim().split(' ');
    const spelt = formal.split('/');
    for (const word of spelt) spellings.add(word);
    for (const word of [...spelt, ...short]) {
      append(formalNames, word, spelt[0]);
      append(initials, spelt[0], word[0]);
    }
  }
  return formalNames;
}

export const isKnownName = (word: string): boolean => table().has(word);

export const isFormalName = (word: string): boolean => isKnownName(word) && spellings.has(word);

/** The names that a word may stand for. An unknown one stands for itself. */
export const formalNamesOf = (word: string): readonly string[] => table().get(word) ?? [word];

/** Whether a short form of a name starts with a letter, as Bill does for William. */
export const hasFormWithInitial = (word: string, letter: string): boolean =>
  formalNamesOf(word).some((name) => initials.get(name)?.includes(letter));

export function areFormsOfOneName(a: string, b: string): boolean {
  const others = table().get(b);
  return others !== undefined && formalNamesOf(a).some((name) => others.includes(name));
}
