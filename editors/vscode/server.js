// The server that comes with the extension, for a workspace without a compiler of its own.
require("../../dist/language-server.cjs").serve();
