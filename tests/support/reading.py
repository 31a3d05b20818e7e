from episurvey.catalogue import catalogue
from episurvey.inputs.read import input_files, read_files


def read_input(inputs, name, settings):
    return read_files(input_files(inputs, name, settings), catalogue()[name], settings)
