"""The command's entry point. It takes over Ctrl-C before anything slow is imported."""

from ._signals import quiet_interrupts


def main() -> None:
    with quiet_interrupts() as unwind_from_here:
        from ._notices import fail, machine_fault

        try:
            from . import _cli

            unwind_from_here()
            _cli.main()
        except Exception as error:
            if (fault := machine_fault(error)) is None:
                raise
            fail(fault, 1)


if __name__ == "__main__":
    main()
