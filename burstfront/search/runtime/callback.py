"""Calling a Python function from a kernel."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import extending, types
from numba.core import cgutils

from burstfront.plan import Assignment
from burstfront.search.runtime.struct import Struct


def register_callback(holder: Struct, function: Callable[[Assignment], float], length: int) -> int:
    """The number for `call_python`, good while `holder` lives. `function` gets a passing view."""
    array = ctypes.c_int16 * length

    def callback(address: int) -> float:
        return float(function(np.frombuffer(memoryview(array.from_address(address)), np.int16)))

    vars(holder)["_callback"] = callback
    return id(callback)


@extending.intrinsic
def call_python(_: Any, number: Any, assignment: Any) -> Any:
    """Takes the GIL for the call. An exception passes through the kernels to their caller."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        python = context.get_python_api(builder)
        data = context.make_helper(builder, signature.args[1], values[1]).data
        gil = python.gil_ensure()
        address = python.long_from_ssize_t(builder.ptrtoint(data, python.py_ssize_t))
        callback = builder.inttoptr(values[0], python.pyobj)
        result = python.call_function_objargs(callback, [address])
        python.decref(address)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            python.gil_release(gil)
            context.call_conv.return_exc(builder)
        value = python.float_as_double(result)
        python.decref(result)
        python.gil_release(gil)
        return value

    return types.float64(types.int64, assignment), generate
