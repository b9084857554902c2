"""LocalStack's plugins: Node Lambdas as local processes, a gateway on loopback, and no downloads.

LocalStack imports this module while it starts, so each plugin imports what it needs only when it is loaded.
"""

from typing import TYPE_CHECKING

from localstack.runtime import hooks
from localstack.runtime.server.core import RuntimeServer, RuntimeServerPlugin
from localstack.services.lambda_.invocation.plugins import RuntimeExecutorPlugin

if TYPE_CHECKING:
    from snc_executor import ProcessExecutor


class ProcessExecutorPlugin(RuntimeExecutorPlugin):
    name = "process"

    def load(self, *args: object, **kwargs: object) -> "type[ProcessExecutor]":
        from snc_executor import ProcessExecutor

        return ProcessExecutor


class LoopbackServerPlugin(RuntimeServerPlugin):
    name = "loopback"

    def load(self, *args: object, **kwargs: object) -> RuntimeServer:
        from snc_server import LoopbackServer

        return LoopbackServer()


def refuse_downloads() -> None:
    """Some services fetch a package on first use, a whole JDK among them, and no setting stops them all."""
    from localstack.packages.api import InstallTarget, PackageException, PackageInstaller

    def install(self: PackageInstaller, target: InstallTarget | None = None) -> None:
        if not self.is_installed():
            raise PackageException(f"{self.name} is not installed, and downloads are off")

    PackageInstaller.install = install  # type: ignore[method-assign]


hooks.on_infra_start(priority=100)(refuse_downloads)
