from hullwatch_cli.main import main

main()
