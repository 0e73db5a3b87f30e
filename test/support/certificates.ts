import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, tempDir } from './programs.ts';

/** A self-signed certificate, which serves as its own authority. It needs `openssl`. */
export function makeCertificate(names = 'IP:127.0.0.1,DNS:localhost', folder = tempDir()) {
  const files = { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test';
  const output = ['-addext', `subjectAltName=${names}`, '-out', files.cert, '-keyout', files.key];
  execFileSync(findProgram('openssl'), [...request.split(' '), ...output], { stdio: 'ignore' });
  return { files, folder, cert: readFileSync(files.cert), key: readFileSync(files.key) };
}

/** A certificate that a private authority has signed. `authority` is the path of that one's certificate. */
export function makeSignedCertificate(names = 'DNS:localhost') {
  const { files: signer } = makeCertificate('DNS:authority.test');
  const folder = tempDir();
  const files = { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=server';
  const extensions = ['-addext', `subjectAltName=${names}`, '-addext', 'basicConstraints=CA:FALSE'];
  const output = ['-CA', signer.cert, '-CAkey', signer.key, '-out', files.cert, '-keyout', files.key];
  execFileSync(findProgram('openssl'), [...request.split(' '), ...extensions, ...output], {
    stdio: 'ignore',
  });
  return { files, authority: signer.cert, cert: readFileSync(files.cert), key: readFileSync(files.key) };
}
