// Stands in for the package in a static build. Its 14 MB are copied as they are, which is far quicker than bundling them.
import url from "binaryen?url";

export default (await import(/* @vite-ignore */ url)).default;
