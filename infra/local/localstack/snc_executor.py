"""Runs Node Lambdas as local processes, where LocalStack would start a container for each."""

import json
import os
import select
import subprocess
import tempfile
from typing import IO

from localstack.services.lambda_.invocation.lambda_models import FunctionVersion, InvocationResult
from localstack.services.lambda_.invocation.runtime_executor import LambdaRuntimeException, RuntimeExecutor

HOST = "127.0.0.1"
# What a Lambda inherits from LocalStack's own environment.
INHERITED = ["PATH", "TMPDIR", "AWS_EC2_METADATA_DISABLED", "AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED"]


class Runner:
    """A warm process of runner.ts. A request is a line on its input; the reply is a line on a pipe of its own."""

    def __init__(self, folder: str, environment: dict[str, str], log: IO[bytes]) -> None:
        read, write = os.pipe()
        self.process = subprocess.Popen(
            ["node", os.environ["SNC_LAMBDA_RUNNER"], str(write)],
            cwd=folder,
            env=environment,
            pass_fds=[write],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
        )
        os.close(write)
        self.replies = os.fdopen(read, "rb")

    def ask(self, request: dict[str, str], seconds: int) -> tuple[bool, bytes]:
        """Returns whether the Lambda failed, and its answer or error. A death is named as on AWS."""
        assert self.process.stdin
        self.process.stdin.write(json.dumps(request).encode() + b"\n")
        self.process.stdin.flush()
        waiter = select.poll()
        waiter.register(self.replies, select.POLLIN)
        in_time = waiter.poll(seconds * 1000)
        if in_time and (line := self.replies.readline()):
            return line.startswith(b"E"), line[1:-1]
        self.stop()
        kind = "Runtime.ExitError" if in_time else "Sandbox.Timedout"
        error = {"errorType": kind, "errorMessage": f"RequestId: {request['invoke-id']} {kind}"}
        return True, json.dumps(error).encode()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


class ProcessExecutor(RuntimeExecutor):
    runner: Runner | None = None

    def start(self, env_vars: dict[str, str]) -> None:
        config = self.function_version.config
        if not (config.code and config.runtime and config.runtime.startswith("nodejs")):
            raise LambdaRuntimeException(f"Only Node Lambdas run here, not {config.runtime}")
        self.folder = str(config.code.get_unzipped_code_location())
        self.environment = {name: str(value) for name, value in env_vars.items()}
        self.environment.update({name: os.environ[name] for name in INHERITED}, LAMBDA_TASK_ROOT=self.folder)
        self.log = tempfile.TemporaryFile("a+b")

    def stop(self) -> None:
        if self.runner:
            self.runner.stop()

    def invoke(self, payload: dict[str, str]) -> InvocationResult:
        if not self.runner or self.runner.process.poll() is not None:
            self.runner = Runner(self.folder, self.environment, self.log)
        failed, body = self.runner.ask(payload, self.function_version.config.timeout)
        request = payload["invoke-id"]
        logs = f"START RequestId: {request}\n{self.get_logs()}END RequestId: {request}\n"
        self.log.truncate(0)
        return InvocationResult(request, body, is_error=failed, logs=logs)

    def get_logs(self) -> str:
        self.log.seek(0)
        return self.log.read().decode(errors="replace")

    def get_address(self) -> str:
        return HOST

    def get_endpoint_from_executor(self) -> str:
        return HOST

    def get_runtime_endpoint(self) -> str:
        return ""

    @classmethod
    def prepare_version(cls, function_version: FunctionVersion) -> None:
        if function_version.config.code:
            function_version.config.code.prepare_for_execution()

    @classmethod
    def cleanup_version(cls, function_version: FunctionVersion) -> None:
        """The unpacked code goes with the emulator's temporary folder."""
