#!/usr/bin/env python3
from soillab.cli import main

if __name__ == "__main__":
    main()
