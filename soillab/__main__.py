from soillab.cli import main

main()
