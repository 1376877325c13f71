"""The process behind `harness.Release`, in the release's code: `-m benchmarks._release_site DESCRIPTOR POSTGRES`"""

import signal
import sys
from multiprocessing.connection import Connection
from pkgutil import resolve_name

from benchmarks import harness


def main() -> None:
    descriptor, server = sys.argv[1:]
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the benchmark closes the connection, and this then tidies up
    harness.set_up_site(server)
    with Connection(int(descriptor)) as benchmark:
        prepare, arguments = benchmark.recv()
        prepared = resolve_name(prepare)(*arguments)
        benchmark.send(None)
        while True:
            try:
                measure, arguments = benchmark.recv()
            except EOFError:
                return
            benchmark.send(resolve_name(measure)(prepared, *arguments))


if __name__ == "__main__":
    main()
