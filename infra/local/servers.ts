// How each emulator is installed and started. Neither needs Docker or an account, and both listen on loopback alone.
import { delimiter, dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { serveTls } from './certificate.ts';
import { emulatorEnvironment } from './environment.ts';
import { ROOT } from './paths.ts';

export const HOST = '127.0.0.1';
export const LOCALSTACK_PLUGINS = join(ROOT, 'infra/local/localstack');

export const EMULATORS = ['ministack', 'localstack'] as const;
export type EmulatorName = (typeof EMULATORS)[number];

interface Site {
  readonly endpoint: string;
  /** A folder that goes with the emulator. */
  readonly scratch: string;
}

interface Server {
  /** Pinned packages from PyPI. */
  readonly requirements: readonly string[];
  /** The version of Python that it needs, where not any will do. */
  readonly python?: string;
  /** The Python module that runs it. */
  readonly module: string;
  environment(site: Site): NodeJS.ProcessEnv;
}

const sharedSettings = (scratch: string): NodeJS.ProcessEnv => ({
  PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
  TMPDIR: scratch,
  DOCKER_HOST: `unix://${join(scratch, 'no-docker.sock')}`,
});

/** Over TLS it also enforces IAM. */
function ministackEnvironment({ endpoint, scratch }: Site): NodeJS.ProcessEnv {
  const { protocol, port } = new URL(endpoint);
  const isSecure = protocol === 'https:';
  const transport = isSecure ? serveTls(HOST, scratch) : { USE_SSL: '0' };
  return {
    ...emulatorEnvironment(endpoint),
    ...transport,
    ...sharedSettings(scratch),
    BIND_HOST: HOST,
    MINISTACK_HOST: HOST,
    GATEWAY_PORT: port,
    IOT_MTLS_ENABLED: '0',
    SFTP_ENABLED: '0',
    LAMBDA_EXECUTOR: 'local',
    AUTH: String(isSecure),
    LOG_LEVEL: 'WARNING',
  };
}

/** LocalStack reads hundreds of variables, so it gets none of the user's. */
function localstackEnvironment({ endpoint, scratch }: Site): NodeJS.ProcessEnv {
  const { host } = new URL(endpoint);
  const runner = join(scratch, 'runner.mjs');
  buildSync({ entryPoints: [join(LOCALSTACK_PLUGINS, 'runner.ts')], outfile: runner, format: 'esm' });
  return {
    ...emulatorEnvironment(endpoint, {}),
    ...sharedSettings(scratch),
    HOME: scratch,
    FILESYSTEM_ROOT: scratch,
    PYTHONPATH: LOCALSTACK_PLUGINS,
    GATEWAY_SERVER: 'loopback',
    GATEWAY_LISTEN: host,
    LOCALSTACK_HOST: host,
    LAMBDA_RUNTIME_EXECUTOR: 'process',
    SNC_LAMBDA_RUNNER: runner,
    DNS_ADDRESS: '0',
    DISABLE_EVENTS: '1',
    SKIP_SSL_CERT_DOWNLOAD: '1',
    OVERRIDE_IN_DOCKER: '0',
    DOCKER_BRIDGE_IP: HOST,
    DOCKER_CMD: 'false',
    SQS_ENDPOINT_STRATEGY: 'path',
    LS_LOG: 'warning',
  };
}

export const SERVERS: Record<EmulatorName, Server> = {
  ministack: {
    // boto3 serves the Python Lambda that CDK adds to turn on the events of a bucket that is not ours.
    requirements: ['ministack==1.5.33', 'boto3==1.43.106'],
    module: 'ministack',
    environment: ministackEnvironment,
  },
  localstack: {
    // The last release that needs no account. Later releases of the other three break its start.
    requirements: [
      'localstack-core[runtime]==4.14.0',
      'cbor2==5.8.0',
      'pyopenssl==25.3.0',
      'localstack-twisted==25.5.0',
    ],
    // Its package admits 3.10, but its code is written for this one.
    python: '3.13',
    module: 'localstack.runtime.main',
    environment: localstackEnvironment,
  },
};
