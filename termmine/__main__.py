from termmine.cli.app import main

main()
