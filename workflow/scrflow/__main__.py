from scrflow.cli.main import main

main()
