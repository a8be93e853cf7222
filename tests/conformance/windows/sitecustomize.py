"""Python runs this as it starts under Wine 8. It makes up for functions that Windows has, and Wine has only by name."""

import _winapi
import ctypes

del _winapi.CopyFile2  # shutil then copies by itself

# numpy calls the C library for the parts of a complex number. Each function gets its few x86-64 instructions.
INSTRUCTIONS = {
    "crealf": "660f6ec1 c3",  # movd xmm0, ecx; ret
    "cimagf": "48c1e920 660f6ec1 c3",  # shr rcx, 32; movd xmm0, ecx; ret
    "creal": "f20f1001 c3",  # movsd xmm0, [rcx]; ret
    "cimag": "f20f104108 c3",  # movsd xmm0, [rcx + 8]; ret
}
THIS_PROCESS = ctypes.c_void_p(-1)

for name, instructions in INSTRUCTIONS.items():
    code = bytes.fromhex(instructions)
    function = ctypes.cdll.ucrtbase[name]
    ctypes.windll.kernel32.WriteProcessMemory(THIS_PROCESS, function, code, ctypes.c_size_t(len(code)), None)
