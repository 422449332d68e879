#!/usr/bin/env python3
from soillab.labsite.cli import main

if __name__ == "__main__":
    main()
