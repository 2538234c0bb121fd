from treewright_server import main

main()
