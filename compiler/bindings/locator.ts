// How the .mjs of a library finds its module.

const BYTES_PER_CALL = 4096;

/**
 * Where the build put it, the script reads the file beside it. A bundler moves the script and may leave that file
 * behind, and no way of naming a file is known to them all; so a script under another name uses a copy, if it holds one.
 */
export function fileLocator(fileName: string, copy: Uint8Array | undefined): string {
  const beside = `new URL("./${encodeURIComponent(fileName)}", import.meta.url)`;
  if (!copy) return `const locate = () => ${beside};`;
  const scriptName = `/${fileName.replace(/\.wasm$/i, "")}.mjs`;
  // With the comment, webpack does not write the build's own path in place of `import.meta.url`.
  return `function locate() {
  try {
    const { pathname } = new URL(/* webpackIgnore: true */ "", import.meta.url);
    if (decodeURIComponent(pathname).endsWith(${JSON.stringify(scriptName)})) {
      return ${beside};
    }
  } catch {}
  return "data:application/wasm;base64,${base64Of(copy)}";
}`;
}

function base64Of(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL) {
    text += String.fromCharCode(...bytes.subarray(start, start + BYTES_PER_CALL));
  }
  return btoa(text);
}
