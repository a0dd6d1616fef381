from unitroot_service.cli import main

main()
