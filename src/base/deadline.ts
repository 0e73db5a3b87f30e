/** Rejects once the deadline, which is on the monotonic clock and may move, has passed. */
export function withDeadline<T>(deadline: () => number, answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout;
    const check = () => {
      const left = deadline() - performance.now();
      if (left > 0) timer = setTimeout(check, left);
      // If it was this process that stalled, the answer is waiting to be read.
      else setImmediate(() => reject(new Error('no answer in time')));
    };
    check();
    answer.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
