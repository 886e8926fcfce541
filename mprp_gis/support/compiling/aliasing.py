"""Tell LLVM which memory a write cannot change, as a C compiler does by type and field.

Numba says nothing of the kind, so after every write a kernel would read each flag and each table's
address again. In return, no kernel may see the same memory as two types.
"""

from typing import Any

from llvmlite import ir

MEMBER = "member"  # names the address of a member of a tuple that is passed by reference


def mark_accesses(module: Any) -> None:
    """Label each read and write of a module with the kind of memory that it touches."""
    root, zero = module.add_metadata(["mprp_gis"]), ir.IntType(64)(0)
    blocks = (block for function in module.functions for block in function.blocks)
    for step in (step for block in blocks for step in block.instructions):
        is_access = isinstance(step, ir.LoadInstr | ir.StoreInstr)
        if is_access and (name := _kind_at(step.operands[-1])):
            kind = module.add_metadata([name, root, zero])
            step.set_metadata("tbaa", module.add_metadata([kind, kind, zero]))


def _kind_at(address: Any) -> str | None:
    """Name what lies at an address. None, as for a whole record, stands for anything at all."""
    if isinstance(address, ir.CastInstr):
        return _field_at(address.operands[0])
    if not isinstance(address, ir.GEPInstr):
        return None
    if address.name.startswith(MEMBER):
        return MEMBER
    held = address.type.pointee
    is_element = len(address.indices) == 1 and isinstance(held, ir.IntType | ir.DoubleType)
    return str(held) if is_element else None


def _field_at(address: Any) -> str | None:
    """Numba sees a record as so many bytes, and a field as a fixed offset in them."""
    if isinstance(address, ir.GEPInstr) and isinstance(offset := address.indices[-1], ir.Constant):
        record = address.pointer.type.pointee
        if isinstance(record, ir.ArrayType) and record.element == ir.IntType(8):
            return f"byte {offset.constant} of {record.count}"
    return None
