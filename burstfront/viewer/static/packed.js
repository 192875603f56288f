// Arrays that travel as base64 text.

export function bytesOf(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** What zlib packed, as a Response, which can give it in any form. */
export function inflate(text) {
  return piped(bytesOf(text), new DecompressionStream("deflate"));
}

export async function deflate(array) {
  const bytes = new Uint8Array(await piped(array, new CompressionStream("deflate")).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function piped(array, through) {
  return new Response(new Response(array).body.pipeThrough(through));
}
