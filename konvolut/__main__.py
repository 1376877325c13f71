from konvolut.cli import main

main()
