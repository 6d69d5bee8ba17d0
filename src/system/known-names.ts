/** The names that each requirement can hold. Those of platforms and architectures are Node's. */
export const KNOWN_NAMES: Readonly<Record<string, string | undefined>> = {
  os: 'linux darwin win32 android ios chromeos freebsd openbsd netbsd sunos aix os390 haiku cygwin',
  runtime: 'node deno bun electron browser chromium firefox safari',
  libc: 'glibc musl',
  architecture: 'x64 arm64 arm ia32 loong64 mips mipsel ppc ppc64 riscv64 s390 s390x',
  wasm: 'bulkMemory exceptions gc memory64 multiMemory multiValue referenceTypes relaxedSimd saturatedFloatToInt signExtensions simd tailCall threads',
  videoDecoders: 'h264 h265 vp8 vp9 av1',
};
