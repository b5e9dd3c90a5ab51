import { once } from "node:events";
import * as net from "node:net";
import * as tls from "node:tls";
import { onTestFinished } from "vitest";

/**
 * A loopback proxy that ends with the test. It drops each connection once `cutAfter` bytes have come back through it.
 * With `certificate`, it speaks TLS to the client.
 */
export async function startProxy(targetPort, { cutAfter = Infinity, certificate = undefined } = {}) {
  const sockets = new Set<net.Socket>();
  const proxy = { port: 0, cuts: 0, cutAfter, cut: () => sockets.forEach((socket) => socket.destroy()) };
  const relay = (client) => {
    const server = net.connect(targetPort, "127.0.0.1");
    let passed = 0;
    server.on("data", (bytes) => {
      if ((passed += bytes.length) <= proxy.cutAfter) return;
      proxy.cuts++;
      client.destroy();
      server.destroy();
    });
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from.setNoDelay());
      from
        .on("error", () => {})
        .on("close", () => to.destroy())
        .pipe(to);
    }
  };
  const listener = certificate
    ? tls.createServer({ ...certificate, ALPNProtocols: ["h2"] }, relay)
    : net.createServer(relay);
  await once(listener.listen(0, "127.0.0.1"), "listening");
  proxy.port = (listener.address() as net.AddressInfo).port;
  onTestFinished(() => {
    proxy.cut();
    listener.close();
  });
  return proxy;
}
