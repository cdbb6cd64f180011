#!/usr/bin/env python3
"""Audits the compiled kernels in an x86-64 program that uses radixon.

A kernel is an instance of `Vector::enter`, and all that it uses should be inlined into it. Where
that fails, the code is still right but several times slower, so no test would notice. This fails
on a call in a kernel's loop, or on a call of an intrinsic anywhere in it. It also reports spills:
vector stores to the stack and loads from it, in loops or in a kernel that has none.

Only `-C symbol-mangling-version=v0` keeps the name of the kernel in its symbol.
"""

import argparse
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass

KERNEL = re.compile(
    r"<radixon::simd::(.+) as radixon::simd::(?:Vector|integer::Lanes)>::enter(?:::<(.+)>)?"
)
NEVER_RETURNS = re.compile(r"^core::.*(panic|_fail)|_Unwind_Resume")
INTRINSIC = re.compile(r"core_arch|^wide::|^<wide::|safe_arch")
VECTOR = re.compile(r"\b[xyz]mm\d")


@dataclass
class Instruction:
    address: int
    mnemonic: str
    operands: str
    # Where it jumps or calls to, or the address that it reads relative to itself.
    target: int | None


@dataclass
class Kernel:
    vector: str
    name: str
    instructions: int
    spills: int
    reloads: int
    faults: list[str]


def objdump(*arguments: str) -> list[str]:
    command = ["objdump", "--demangle", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()


def disassemble(program: str) -> tuple[dict[int, str], dict[int, list[Instruction]]]:
    """The name of whatever can be called, and the code of each kernel, by address."""
    names: dict[int, str] = {}
    kernels: dict[int, list[Instruction]] = {}
    code = None
    for line in objdump("--disassemble", "--no-show-raw-insn", "-M", "intel", program):
        if start := re.fullmatch(r"([0-9a-f]+) <(.+)>:", line):
            address = int(start[1], 16)
            names[address] = start[2]
            code = kernels.setdefault(address, []) if KERNEL.match(start[2]) else None
        elif code is not None and (parts := re.match(r" *([0-9a-f]+):\t(\S+) *(.*)", line)):
            target = re.search(r"(?:^|# )([0-9a-f]+) <", parts[3])
            place = int(target[1], 16) if target else None
            code.append(Instruction(int(parts[1], 16), parts[2], parts[3], place))
    # A call through the global offset table names a slot, which a relocation fills.
    for line in objdump("--dynamic-reloc", program):
        if slot := re.fullmatch(r"([0-9a-f]+) R_\S+ +(?:\*ABS\*\+0x([0-9a-f]+)|(.+))", line):
            names[int(slot[1], 16)] = slot[3] or names.get(int(slot[2], 16), "data")
    return names, kernels


def successors(code: list[Instruction], callees: dict[int, str]) -> list[list[int]]:
    """The instructions that may follow each one."""
    index = {instruction.address: at for at, instruction in enumerate(code)}
    edges = []
    for at, instruction in enumerate(code):
        stops = instruction.mnemonic in ("jmp", "ret", "ud2", "int3") or at + 1 == len(code)
        following = [] if stops or NEVER_RETURNS.search(callees.get(at, "")) else [at + 1]
        if instruction.mnemonic.startswith("j"):
            if instruction.target in index:
                following.append(index[instruction.target])
            elif instruction.target is None:
                # A jump table: its cases are among the blocks that nothing falls into.
                ends = range(len(code) - 1)
                following += [end + 1 for end in ends if code[end].mnemonic in ("jmp", "ret")]
        edges.append(following)
    return edges


def in_loops(edges: list[list[int]]) -> set[int]:
    """The nodes on a cycle, by Kosaraju's two searches for strongly connected components."""
    finished, seen, path = [], {0}, [(0, iter(edges[0]))]
    sources = defaultdict(list)
    while path:
        node, rest = path[-1]
        if (following := next(rest, None)) is None:
            finished.append(path.pop()[0])
            continue
        sources[following].append(node)
        if following not in seen:
            seen.add(following)
            path.append((following, iter(edges[following])))
    looping: set[int] = set()
    for root in reversed(finished):
        component = [root] if root in seen else []
        seen.discard(root)
        for node in component:
            fresh = seen.intersection(sources[node])
            seen -= fresh
            component += fresh
        if len(component) > 1:
            looping.update(component)
    return looping


def callee_names(code: list[Instruction], names: dict[int, str]) -> dict[int, str]:
    """What each call calls, by its index. One through a register has no name."""
    calls = ((at, call) for at, call in enumerate(code) if call.mnemonic == "call")
    return {at: names.get(call.target or 0, call.operands) for at, call in calls}


def audit(symbol: str, code: list[Instruction], names: dict[int, str]) -> Kernel:
    callees = callee_names(code, names)
    looping = in_loops(successors(code, callees))
    faults = {name for at, name in callees.items() if at in looping or INTRINSIC.search(name)}
    hot = [code[at] for at in looping] or code
    has_frame = any(line.mnemonic == "mov" and line.operands == "rbp,rsp" for line in code[:4])
    stack = re.compile(r"\[r[sb]p\b" if has_frame else r"\[rsp\b")
    moves = [line.operands for line in hot if VECTOR.search(line.operands)]
    moves = [operands for operands in moves if stack.search(operands)]
    spills = sum(1 for operands in moves if stack.search(operands.split(",")[0]))
    parts = KERNEL.match(symbol)
    assert parts
    name = re.sub(r"\w+::", "", parts[2] or f"at {code[0].address:#x}")
    return Kernel(parts[1], name, len(hot), spills, len(moves) - spills, sorted(faults))


def report(kernels: list[Kernel], most: int) -> None:
    """Prints, for each vector, the kernels that use the stack the most for their size."""
    for vector in sorted({kernel.vector for kernel in kernels}):
        own = [kernel for kernel in kernels if kernel.vector == vector]
        own.sort(key=lambda kernel: -(kernel.spills + kernel.reloads) / kernel.instructions)
        print(f"\n{vector}: {len(own)} kernels, {sum(k.spills > 0 for k in own)} with spills")
        print("  instructions  spills  reloads  kernel")
        for kernel in own[:most]:
            print(f"  {kernel.instructions:12}  {kernel.spills:6}  {kernel.reloads:7}", end="")
            print(f"  {kernel.name}")


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("program")
    parser.add_argument("--most", type=int, default=5, help="kernels to list for each vector")
    arguments = parser.parse_args()

    names, code = disassemble(arguments.program)
    kernels = [audit(names[address], code[address], names) for address in code]
    if not kernels:
        print(f"{arguments.program} has no kernels: is it stripped?", file=sys.stderr)
        return 1
    report(kernels, arguments.most)
    faulty = [kernel for kernel in kernels if kernel.faults]
    for kernel in faulty:
        calls = ", ".join(kernel.faults)
        print(f"error: {kernel.name} on {kernel.vector} calls {calls}", file=sys.stderr)
    print(f"\n{len(kernels)} kernels, {len(faulty)} with a call that should have been inlined")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
