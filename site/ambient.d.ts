/** The build keeps an example as its text, so that its line numbers hold. */
declare module "*?text" {
  const text: string;
  export default text;
}

/** The compiled solver, where the page carries it inside. */
declare var leewayModule: Promise<WebAssembly.Module> | undefined;

/** Gives a file of MiniZinc's compiler, once, where the page carries that too. */
declare var leewayCompiler: ((name: string) => Promise<ArrayBuffer>) | undefined;
