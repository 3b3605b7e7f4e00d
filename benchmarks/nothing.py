"""The yardstick: an external attribute that imports NumPy and replies with its input, thrice."""

import os
import sys
from urllib.parse import quote

if __name__ == "__main__":
    if sys.argv[1] == "-g":
        margin = '"ZSampMargin":{"Value":[-64,64]}'
        print(quote('{"Inputs":["In"],"Output":["A","B","C"],"Parallel":false,' + margin + "}"))
        sys.exit()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import numpy as np

    source, sink = sys.stdin.buffer, sys.stdout.buffer
    source.read(44)
    while request := source.read(16):
        samples = np.frombuffer(
            source.read(4 * int(np.frombuffer(request, np.int32)[0])), np.float32
        )
        sink.write(samples.tobytes() * 3)
        sink.flush()
