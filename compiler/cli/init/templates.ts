// The files of a new project. They are formatted, and free of warnings.

export interface Template {
  readonly sources: Readonly<Record<string, string>>;
  /** What runs it, in order. */
  readonly commands: readonly string[];
  readonly ignored: readonly string[];
}

const GREETING = {
  "src/greeting.mux": `func greet(string name) returns string {
    auto who = if name.trim() == "" { "world" } else { name.trim() }
    return "Hello, " + who + "!"
}
`,
  "tests/greeting_test.mux": `import greeting.greet
import std.assert.assert_eq

test "greets by name" {
    assert_eq(greet("Ada"), "Hello, Ada!")
}

test "greets the world when there is no name" {
    assert_eq(greet(" "), "Hello, world!")
}
`,
};

const program: Template = {
  sources: {
    ...GREETING,
    "src/main.mux": `import greeting.greet

func main() returns void {
    print(greet("world"))
}
`,
  },
  commands: ["muxc run src/main.mux"],
  ignored: ["*.wasm"],
};

const library: Template = {
  sources: {
    ...GREETING,
    "example.mjs": `import { load } from "./dist/greeting.mjs";

const { greet } = await load();
console.log(greet("JavaScript"));
`,
  },
  commands: ["muxc build src/greeting.mux --lib -o dist/greeting.wasm", "node example.mjs"],
  ignored: ["dist/"],
};

const web: Template = {
  sources: {
    ...GREETING,
    "public/index.html": `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>Hello from Mux</title>
  <style>
    :root { color-scheme: light dark; font: 1.125rem system-ui, sans-serif; }
    body { max-width: 30rem; margin: 4rem auto; padding: 0 1rem; }
    input { font: inherit; }
  </style>
  <h1>Loading…</h1>
  <label>Your name <input autofocus /></label>
  <script type="module">
    import { load } from "./build/greeting.mjs";

    // src/greeting.mux runs here, in the page.
    const { greet } = await load();
    const input = document.querySelector("input");
    const show = () => (document.querySelector("h1").textContent = greet(input.value));
    input.addEventListener("input", show);
    show();
  </script>
</html>
`,
    "src/server.mux": `// Serves the files in public/, and greets at /hello/NAME.
import greeting.greet
import std.(env, io, net)

func hello(HttpRequest request) returns result<HttpResponse, HttpError> {
    auto name = request.path_param("name").value_or("")
    return ok(HttpResponse.text(200, greet(name)))
}

func serve(TcpListener listener) returns result<void, HttpError> {
    auto router = HttpRouter.new()
    use router.route("GET", "/hello/{name}", hello)
    auto config = HttpServerConfig.new()
    config.static_root = "public"
    return HttpServer.serve_until_cancelled(
        listener,
        config,
        func(HttpRequest request) returns result<HttpResponse, HttpError> {
            return router.handle(request)
        },
        CancellationToken.new(),
    )
}

func main() returns void {
    auto port = env.args().get(0).value_or("8080")
    match TcpListener.bind("127.0.0.1:" + port) {
        ok(listener) {
            print("Open http://" + listener.local_addr().value())
            serve(listener).value()
        }
        err(error) {
            io.eprint(error.message())
            io.eprint("To choose a port: muxc run src/server.mux -- 8081")
            env.exit(1)
        }
    }
}
`,
  },
  commands: ["muxc build src/greeting.mux --lib -o public/build/greeting.wasm", "muxc run src/server.mux"],
  ignored: ["public/build/"],
};

export const TEMPLATES = { program, library, web };

/** What a folder may have already, and then keeps. */
export function companionsOf({ commands, ignored }: Template, name: string): Record<string, string> {
  return {
    "mux-project.json": '{\n  "edition": "0.14"\n}\n',
    ".gitignore": [...ignored, "*.cpuprofile", "lcov.info", ""].join("\n"),
    "README.md": [`# ${name}`, "", "```sh", ...commands, "muxc test", "muxc format", "```", ""].join("\n"),
  };
}
