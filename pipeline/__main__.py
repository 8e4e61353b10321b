"""The command's entry point. It takes over Ctrl-C before anything slow is imported."""

import gc

from ._cli._signals import quiet_interrupts


def main() -> None:
    with quiet_interrupts() as unwind_from_here:
        from ._cli._notices import fail, machine_fault

        try:
            # Imports leave no garbage, and looking for it takes a tenth of their time.
            gc.disable()
            from ._cli import _commands

            gc.freeze()
            gc.enable()
            unwind_from_here()
            _commands.main()
        except Exception as error:
            if (fault := machine_fault(error)) is None:
                raise
            fail(fault, 1)


if __name__ == "__main__":
    main()
