from episurvey.cli import main

main()
