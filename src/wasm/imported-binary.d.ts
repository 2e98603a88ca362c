declare module 'nabla4/nabla4.wasm' {
  const module: WebAssembly.Module;
  export default module;
}
