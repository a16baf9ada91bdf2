"""A server on loopback that a client can reach directly, over TLS, or as if through a proxy.

As a proxy it stands in front of itself alone, so it opens no connection.
"""

import os
import ssl
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address
from urllib.parse import urlsplit

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

HOST = "127.0.0.1"
DROP, GARBLE, CUT = "drop the connection", "answer with noise", "stop within the answer"


class Server(ThreadingHTTPServer):
    """`serve(method, url, headers, body)` returns a status and content, DROP, GARBLE or CUT."""

    def __init__(self, serve, folder, tls=False, proxy=False):
        super().__init__((HOST, 0), _Handler)
        self.serve, self.tls, self.proxy = serve, None, proxy
        self.address = f"{HOST}:{self.server_port}"
        self.url = f"{'https' if tls else 'http'}://{self.address}"
        self.environment = {"no_proxy": "*"}
        if proxy:
            self.environment = dict.fromkeys(("no_proxy", "NO_PROXY"), "")
            self.environment |= dict.fromkeys(
                ("http_proxy", "https_proxy"), f"http://{self.address}"
            )
        if tls:
            (file := folder / "loopback.pem").write_bytes(_key_and_certificate())
            self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            self.tls.load_cert_chain(file)
            self.environment["REQUESTS_CA_BUNDLE"] = str(file)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    tunnelled = False

    def setup(self):
        if self.server.tls and (self.tunnelled or not self.server.proxy):
            self.request = self.server.tls.wrap_socket(self.request, server_side=True)
        super().setup()

    def finish(self):
        super().finish()
        self.request.close()

    def do_CONNECT(self):
        assert self.path == self.server.address
        self.send_response(200)
        self.end_headers()
        self.tunnelled, self.close_connection = True, False
        self.setup()

    def respond(self):
        url = urlsplit(self.path)
        assert not self.server.proxy or self.tunnelled or url.netloc == self.server.address
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        answer = self.server.serve(self.command, url, self.headers, body)
        self.close_connection = answer in (DROP, GARBLE, CUT)
        if answer == GARBLE:
            # Beneath TLS, if there is any.
            os.write(self.connection.fileno(), b"neither TLS nor HTTP\r\n")
        elif answer == CUT:
            self._send(200, b'{"id', length=100)
        elif answer != DROP:
            self._send(*answer, length=len(answer[1]))

    do_GET = do_POST = respond  # noqa: N815

    def _send(self, status, content, length):
        self.send_response(status)
        if 300 <= status < 400:
            self.send_header("Location", self.path)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


def _key_and_certificate():
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=loopback")
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(datetime(2000, 1, 1, tzinfo=UTC))
        .not_valid_after(datetime(2200, 1, 1, tzinfo=UTC))
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(HOST))]), False)
        .sign(key, hashes.SHA256())
    )
    pem, form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    return key.private_bytes(pem, form, serialization.NoEncryption()) + certificate.public_bytes(
        pem
    )
