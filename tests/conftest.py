from unitroot.kernels.interpreter import INTERPRETER

# Many tests compare two answers bit for bit, which holds only if both come from compiled code.
INTERPRETER.seconds_left = 0
