"""Run the server as `python -m hearth_server`."""

from .cli import main

if __name__ == "__main__":
    main()
