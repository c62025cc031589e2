"""The server's TLS certificate. Everything here blocks, so use an executor."""

import ssl
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from .files import create_private, make_private

PEM = serialization.Encoding.PEM


@dataclass(frozen=True)
class Certificate:
    """A certificate that is ready to serve, and its SHA-256 fingerprint in hex."""

    context: ssl.SSLContext
    fingerprint: str
    pem: bytes

    @classmethod
    def load(cls, certificate: Path, key: Path | None = None) -> Self:
        """Read PEM files; the key may be in the certificate's."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        # Without a password, OpenSSL would ask the terminal for one.
        context.load_cert_chain(certificate, key, password="")
        leaf = x509.load_pem_x509_certificates(certificate.read_bytes())[0]
        fingerprint = leaf.fingerprint(hashes.SHA256()).hex()
        return cls(context, fingerprint, leaf.public_bytes(PEM))

    @classmethod
    def kept(cls, path: Path) -> Self:
        """Read a certificate and its key from one file, which is made if need be."""
        if not path.exists():
            create_private(path, _self_signed())
        make_private(path)
        return cls.load(path)

    @classmethod
    def self_signed(cls) -> Self:
        """Make a new one, and keep it nowhere."""
        with TemporaryDirectory() as directory:
            return cls.kept(Path(directory, "server.pem"))


def _self_signed() -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=HomeController")
    certificate = x509.CertificateBuilder(
        issuer_name=name,
        subject_name=name,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=datetime(2020, 1, 1, tzinfo=UTC),
        not_valid_after=datetime(2100, 1, 1, tzinfo=UTC),
    ).sign(key, hashes.SHA256())
    return certificate.public_bytes(PEM) + key.private_bytes(
        PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
