import mux from "mux-wasm/vite";

export default { base: "./", plugins: [mux()] };
