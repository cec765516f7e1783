"""The entry point. It imports nothing until Ctrl-C is taken care of."""


def main() -> None:
    try:
        from termmine.cli.app import main as run

        run()
    except KeyboardInterrupt:
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
