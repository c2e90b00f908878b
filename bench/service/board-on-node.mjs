// The JSON interface of examples/message_board/server.mux, written for node:http.
import http from "node:http";

const KEPT_POSTS = 1000;
const PAGE_SIZE = 20;
const LONGEST = { author: 40, text: 500 };
const posts = [];
let nextId = 1;

function add(draft) {
  const post = { id: nextId };
  for (const [name, longest] of Object.entries(LONGEST)) {
    post[name] = typeof draft?.[name] === "string" ? draft[name].trim() : "";
    if (post[name] === "" || post[name].length > longest) {
      return [422, { error: `'${name}' must be a string of 1 to ${longest} characters` }];
    }
  }
  nextId++;
  if (posts.push(post) > KEPT_POSTS) posts.shift();
  return [201, post];
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function answer({ method, url }, body) {
  const [, page, id, ...rest] = url.split("?")[0].split("/");
  if (page !== "posts" || rest.length > 0) return [404, { error: "there is no such page" }];
  if (method === "POST" && id === undefined) return add(parse(body));
  if (method !== "GET") return [404, { error: "there is no such page" }];
  if (id === undefined) return [200, posts.slice(-PAGE_SIZE).reverse()];
  const post = posts[Number(id) - (nextId - posts.length)];
  return post ? [200, post] : [404, { error: "there is no such post" }];
}

const server = http.createServer((request, response) => {
  let body = "";
  request.setEncoding("utf8").on("data", (text) => {
    body += text;
  });
  request.on("end", () => {
    const [status, value] = answer(request, body);
    const text = JSON.stringify(value);
    response.writeHead(status, {
      "Content-Length": Buffer.byteLength(text),
      "Content-Type": "application/json",
    });
    response.end(text);
  });
});
server.listen(0, "127.0.0.1", () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
