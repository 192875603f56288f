import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.errors import InvalidRequest
from burstfront.spec.formula import MAX_STEPS, Op, parse_formula

UNARY = {Op.NEGATE, Op.ABS, Op.SQRT, Op.EXP, Op.LOG, Op.NORMAL_CDF}
OPERANDS = {Op.NUMBER, Op.COLUMN, Op.AREA, Op.PERIMETER}


def postfix(text):
    words = {Op.NUMBER: lambda step: f"{step.number:g}", Op.COLUMN: lambda step: f"[{step.column}]"}
    steps = parse_formula(text).steps
    return " ".join(words[each.op](each) if each.op in words else each.op.name for each in steps)


@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("1 + 2 * 3", "1 2 3 MULTIPLY ADD"),
        ("1 - 2 - 3", "1 2 SUBTRACT 3 SUBTRACT"),
        ("8 / 4 / 2", "8 4 DIVIDE 2 DIVIDE"),
        ("(1 + 2) * -3", "1 2 ADD 3 NEGATE MULTIPLY"),
        ("--+a", "[a]"),
        ("a / b >= .5 + 1e-2", "[a] [b] DIVIDE 0.5 0.01 ADD GREATER_EQUAL"),
        ("min(a, 2, MAX(3, 4))", "[a] 2 MIN 3 4 MAX MIN"),
        ("sqrt(area)\n/ abs(perimeter)", "AREA SQRT PERIMETER ABS DIVIDE"),
        ("\"2020 pop\" + 'it''s' + `area`", "[2020 pop] [it's] ADD [area] ADD"),
        ("pow(exp(a), log(2)) * normal_cdf(b)", "[a] EXP 2 LOG POW [b] NORMAL_CDF MULTIPLY"),
        ("población * min", "[población] [min] MULTIPLY"),
    ],
)
def test_text_becomes_a_postfix_program(text, program):
    assert postfix(text) == program


@pytest.mark.parametrize(
    ("text", "character", "advice"),
    [
        ("", 1, "expected a number"),
        ("a +", 4, "expected a number"),
        ("a + (b * 2", 11, "bracket at character 5"),
        ("a)", 2, "never opened"),
        ("a + 2MOREVAP", 5, "starts with a digit"),
        ("total pop", 7, "quote a column name with spaces"),
        ('a + "b', 5, "close the quote"),
        ("a ** 2", 3, "pow(x, 2)"),
        ("a = 2", 3, "=="),
        ("1 < a < 2", 7, "do not chain"),
        ("1 + tan(a)", 5, "no such function"),
        ("pow(a)", 1, "a base and an exponent"),
        ("pow(a, 2, 3)", 1, "a base and an exponent"),
        ("max(a)", 1, "two or more"),
        ("abs(a, b)", 6, "expected )"),
        ("1e999", 1, "at most 1e+100"),
        ("a.b", 2, "quote unusual"),
        ("(" * 500 + "1", 33, "at most 32"),
    ],
)
def test_an_error_points_at_its_place(text, character, advice):
    with pytest.raises(InvalidRequest) as caught:
        parse_formula(text)
    assert f"character {character} of" in caught.value.detail
    assert advice in caught.value.detail


def test_a_program_is_bounded():
    longest = "-1" + "+1" * (MAX_STEPS // 2 - 1)
    assert len(parse_formula(longest).steps) == MAX_STEPS
    with pytest.raises(InvalidRequest, match="shorten"):
        parse_formula(longest + "+1")


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([*"a1.+-*/<(),' é", "min(", "abs(", "pow(", "area", "=="]), max_size=9)
)
def test_any_text_is_refused_or_leaves_one_value_on_the_stack(pieces):
    try:
        steps = parse_formula("".join(pieces)).steps
    except InvalidRequest as error:
        assert error.detail.startswith("At character")
        return
    depth = 0
    for step in steps:
        depth += 1 if step.op in OPERANDS else 0 if step.op in UNARY else -1
        assert depth >= 1
    assert depth == 1
