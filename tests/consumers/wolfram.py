"""Evaluates the little of the Wolfram Language that the export uses, from SymPy's parse of it."""

import re

import mpmath as mp
from sympy.parsing.mathematica import MathematicaParser

mp.mp.dps = 100

CONSTANTS = {"Pi": mp.pi, "I": mp.j, "True": True, "False": False}
FUNCTIONS = {
    "Plus": lambda *terms: mp.fsum(terms),
    "Times": lambda *factors: mp.fprod(factors),
    "Power": mp.power,
    "ArcTan": lambda x, y=None: mp.atan(x) if y is None else mp.atan2(y, x),
    "Less": lambda a, b: a < b,
    "And": lambda *parts: all(parts),
    "N": lambda x: x,
    "SetPrecision": lambda x, _: x,
    "Ceiling": mp.ceil,
    "ArcCosh": mp.acosh,
    "Abs": abs,
    "ChebyshevT": mp.chebyt,
    "List": lambda *items: items,
    "Part": lambda items, index: items[int(index) - 1],
    "Min": min,
    "Max": max,
} | {
    name: getattr(mp, name.lower())
    for name in ["Sqrt", "Exp", "Log", "Sin", "Cos", "Tan", "Sinh", "Cosh", "Tanh", "Sign", "Im"]
}


class Package:
    """The assignments and the function definitions of one file."""

    def __init__(self, text):
        parser = MathematicaParser()
        # The parser does not know an empty list.
        text = re.sub(r"\{\s*\}", "{Nothing}", text)
        tree = parser._from_tokens_to_fullformlist(parser._from_mathematica_to_tokens(text))
        self.values, self.functions = {}, {}
        for statement in self.statements(tree):
            kind, left, right = statement
            if kind == "Set":
                self.values[left] = right
            else:
                assert kind == "SetDelayed"
                patterns = [p[1] if p[0] == "PatternTest" else p for p in left[1:]]
                self.functions[left[0]] = ([pattern[1] for pattern in patterns], right)
        head, *lists = self.values["definitions"]
        assert head == "Join"
        rules = [rule[1:] for name in lists for rule in self.values[name][1:] if rule != "Nothing"]
        self.rules = dict(rules)
        assert len(self.rules) == len(rules), "two rules have one symbol"

    def statements(self, tree):
        if tree[0] == "CompoundExpression":
            return [statement for part in tree[1:] for statement in self.statements(part)]
        return [] if tree == "Null" else [tree]

    def evaluate(self, tree, known, local=None):
        """`known` has the values of symbols, and gains those that rules give."""
        local = local or {}

        def of(part, **more):
            return self.evaluate(part, known, local | more if more else local)

        if isinstance(tree, str):
            if not tree[0].isalpha():
                return mp.mpf(tree)
            if tree in local or tree in CONSTANTS:
                return local.get(tree, CONSTANTS.get(tree))
            if tree not in known:
                known[tree] = self.evaluate((self.rules | self.values)[tree], known)
            return known[tree]
        match tree:
            case ["If", condition, then, otherwise]:
                return of(then if of(condition) else otherwise)
            case ["With", ["List", *sets], body]:
                return of(body, **{name: of(value) for _, name, value in sets})
            case ["Function", name, body]:
                return lambda x: of(body, **{name: x})
            case ["Sum", term, ["List", name, first, last]]:
                return mp.fsum(
                    of(term, **{name: j}) for j in range(int(of(first)), int(of(last)) + 1)
                )
            case ["D", [density, "z"], "z"]:
                return known[density][1]
            case ["D", [density, "z"], ["List", "z", "2"]]:
                return known[density][2]
            case [head, *arguments] if head in self.functions:
                names, body = self.functions[head]
                return self.evaluate(body, known, dict(zip(names, map(of, arguments), strict=True)))
            case [head, *arguments] if head in FUNCTIONS or head in local:
                return local.get(head, FUNCTIONS.get(head))(*map(of, arguments))
            case [density, "z"]:
                return known[density][0]
        raise ValueError(f"cannot evaluate {tree}")
