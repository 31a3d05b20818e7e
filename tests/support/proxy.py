"""A mock proxy on loopback, which records what it is sent and forwards nothing."""

import socketserver
import threading
from contextlib import contextmanager


@contextmanager
def mock_proxy():
    """Gives an office's proxy variables, none of which exempts loopback, and the requests."""
    requests = []

    class Record(socketserver.BaseRequestHandler):
        def handle(self):
            requests.append(self.request.recv(65536))
            self.request.sendall(b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n")

    with socketserver.TCPServer(("127.0.0.1", 0), Record) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"127.0.0.1:{server.server_address[1]}"
        names = ["http_proxy", "HTTP_PROXY", "Http_Proxy", "https_proxy", "all_proxy", "ws_proxy"]
        variables = dict.fromkeys(names, f"http://{address}") | {"ALL_PROXY": f"socks5://{address}"}
        try:
            yield (
                variables | dict.fromkeys(["no_proxy", "NO_PROXY", "No_proxy"], "intranet"),
                requests,
            )
        finally:
            server.shutdown()
