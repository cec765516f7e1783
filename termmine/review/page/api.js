// The server's routes. A failure is thrown as an Error with a message for the user.

async function send(path, options) {
  const reply = await fetch(path, options).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new Error("The server does not answer. Is “termmine serve” still running?");
  });
  if (reply.ok) return reply;
  const body = await reply.json().catch(() => ({ error: `the server failed (${reply.status})` }));
  throw new Error(body.error);
}

const get = (route, fields, signal) =>
  send(`api/${route}?${new URLSearchParams(fields)}`, { signal });

const post = (route, fields, signal) =>
  send(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
    signal,
  });

export const info = async () => (await get("info")).json();

export const entries = async (fields, signal) => (await get("entries", fields, signal)).json();

export const decide = async (fields) => (await post("decisions", fields)).json();

export const decideMany = async (fields) => (await post("batches", fields)).json();

/** The file, and what its user should know of it. */
export async function exported(fields) {
  const reply = await get("export", fields);
  const name = reply.headers.get("Content-Disposition").split("''")[1];
  const header = (title) => decodeURIComponent(reply.headers.get(title));
  return {
    file: new File([await reply.blob()], decodeURIComponent(name)),
    leftOut: header("TermMine-Left-Out"),
    caution: header("TermMine-Caution"),
  };
}

/** The answer for a name. `onStep` hears of each query as it arrives. */
export async function find(fields, onStep, signal) {
  const reply = await post("find", fields, signal);
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let piece; !(piece = await reader.read()).done; ) {
    const lines = (unfinished + piece.value).split("\n");
    unfinished = lines.pop();
    for (const { step, answer, error } of lines.map((line) => JSON.parse(line))) {
      if (error) throw new Error(error);
      if (answer) return answer;
      onStep(step);
    }
  }
  throw new Error("The server stopped before it had an answer.");
}
