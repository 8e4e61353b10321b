"""The command's entry point. It takes over Ctrl-C before anything slow is imported."""

import gc

from ._process._signals import quiet_interrupts


def main() -> None:
    with quiet_interrupts() as unwind_from_here:
        from ._process._entry import machine_guarded

        # Imports leave no garbage, and looking for it takes a tenth of their time.
        gc.disable()
        with machine_guarded():
            from ._cli import _commands

            gc.freeze()
            gc.enable()
            unwind_from_here()
            _commands.main()


if __name__ == "__main__":
    main()
