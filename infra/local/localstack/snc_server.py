"""The stock server binds every interface, whatever host GATEWAY_LISTEN names. This one binds loopback alone."""

from typing import cast

from localstack.config import HostAndPort
from localstack.runtime.server.twisted import TwistedRuntimeServer
from rolo.gateway import Gateway
from rolo.serving.twisted import TwistedGateway
from twisted.internet import reactor
from twisted.internet.posixbase import PosixReactorBase

# A Map's Lambdas all connect at the same moment.
BACKLOG = 1024


class LoopbackServer(TwistedRuntimeServer):
    def register(self, gateway: Gateway, listen: list[HostAndPort], ssl_creds: tuple[str, str] | None = None) -> None:
        site = TwistedGateway(gateway)
        for address in listen:
            cast(PosixReactorBase, reactor).listenTCP(address.port, site, backlog=BACKLOG, interface="127.0.0.1")
