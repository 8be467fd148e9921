import os
import sys

from WaveguideRouter.install import libraries, registering


def main() -> int:
    if sys.argv[1:] and sys.argv[1] in registering.COMMANDS:
        return registering.main(sys.argv[1:])
    # The matrices are small, and numpy's threads would spin on the cores that the searches need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if complaint := libraries.complaint():
        print(f"error: {complaint} Install them with pip.", file=sys.stderr)
        return 2
    from WaveguideRouter import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
