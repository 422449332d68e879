from soillab.labsite.cli import main

main()
