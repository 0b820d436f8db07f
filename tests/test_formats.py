import io
import json

import numpy as np
import pytest

from reference import (
    FoldedCode,
    FoldedError,
    HermitianTower,
    InputError,
    LimitError,
    Precode,
    ProjectiveLine,
    read_candidates,
    read_code,
    read_message,
    read_word,
    write_code,
)

CODE = FoldedCode(HermitianTower(4, 2), m=3, k=4, N=6)
WORD = [[11, 0, 6], [1, 2, 15], [10, 10, 3], [4, 9, 0], [7, 13, 8], [5, 12, 14]]
MESSAGE = [11, 0, 2, 10]
# Logarithms to base a in GF(16) with a^4 = a + 1, for the labels 1 to 15.
LOG = dict(zip([1, 2, 4, 8, 3, 6, 12, 11, 5, 10, 7, 14, 15, 13, 9], range(15), strict=True))


def polynomial(x, name="a"):
    terms = [f"{name}^3", f"{name}^2", name, "1"]
    return (
        " + ".join(term for term, bit in zip(terms, f"{x:04b}", strict=True) if bit == "1") or "0"
    )


def table(rows, delimiter=",", element=str, line="{}"):
    return "".join(line.format(delimiter.join(map(element, row))) + "\n" for row in rows)


def savetxt(rows, **options):
    stream = io.StringIO()
    np.savetxt(stream, rows, **options)
    return stream.getvalue()


LAYOUTS = {
    "json": json.dumps,
    "indented json": lambda rows: json.dumps(rows, indent=2),
    "json strings": lambda rows: json.dumps([[polynomial(x) for x in row] for row in rows]),
    "csv": table,
    "semicolons": lambda rows: "sep=;\n" + table(rows, ";", line="{};"),
    "decimal commas": lambda rows: table(rows, ";", "{},0".format, "{};"),
    "tabs": lambda rows: table(rows, "\t"),
    "quoted": lambda rows: table(rows, ",", '"{}"'.format),
    "savetxt": lambda rows: savetxt(rows, header="a word\nof [3 rows", footer="end"),
    "octave save": lambda rows: (
        "# name: w\n# type: matrix\n" + table(rows, " ", line=" {}") + "\n\n"
    ),
    "octave ascii": lambda rows: table(rows, " ", "{:.8e}".format, " {}"),
    "octave display": lambda rows: "w =\n\n" + table(rows, "   ", line="   {}"),
    "octave literal": lambda rows: "w = [" + table(rows, " ").strip().replace("\n", "; ") + "];",
    "octave lines": lambda rows: "% note\nw = [" + table(rows, " ").strip() + "]",
    "sage": lambda rows: table(rows, " ", lambda x: polynomial(x).rjust(18), "[{}]"),
    "sage tight": lambda rows: table(rows, " ", lambda x: polynomial(x, "z4"), "[{}]"),
    "tuples": lambda rows: "word = " + repr(tuple(map(tuple, rows))),
    "tuple lines": lambda rows: table(rows, ", ", line="({},),"),
    "numpy str": lambda rows: str(np.array(rows, float)),
    "numpy repr": lambda rows: repr(np.array(rows, np.uint8)),
    "numpy scalars": lambda rows: repr([list(row) for row in np.array(rows)]),
    "hex": lambda rows: table(rows, " ", "0x{:02X}".format),
    "powers": lambda rows: table(rows, ",", lambda x: f"a^{LOG[x]}" if x else "0"),
    "python powers": lambda rows: table(rows, ", ", lambda x: f"a**{LOG[x] + 15}" if x else "0"),
    "titled": lambda rows: "Bob's run 2 (GF(16)\n\nc0,c1,c2\n" + table(rows) + ",,\nThe end\n",
    "fenced": lambda rows: f"```json\n{json.dumps(rows)}\n```",
    "commented": lambda rows: "// from Rust\n" + table(rows, line="{}  # 1, 2"),
    "markdown": lambda rows: "| u | v | w |\n|---|---|---|\n" + table(rows, " | ", line="| {} |"),
    "pandas": lambda rows: table(
        [["", *range(len(rows[0]))], *([i, *row] for i, row in enumerate(rows))]
    ),
}
ENCODINGS = {
    "utf-8": str.encode,
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "code page and cr": lambda text: ("# für\n" + text).replace("\n", "\r").encode("cp1252"),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "any.name"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize("layout", LAYOUTS)
def test_words_and_messages_read_the_same_in_every_layout(layout, saved):
    for encode in ENCODINGS.values():
        assert read_word(saved(encode(LAYOUTS[layout](WORD))), CODE) == WORD
        for rows in ([MESSAGE], [[x] for x in MESSAGE]):
            assert read_message(saved(encode(LAYOUTS[layout](rows))), CODE) == MESSAGE


def test_erasures_candidates_and_transposes(saved):
    erased = [None, *WORD[1:]]
    for text in (json.dumps(erased), repr(erased), savetxt([[np.nan] * 3, *WORD[1:]])):
        assert read_word(saved(text), CODE) == erased
    candidates = [None, WORD[:2], *([column] for column in WORD[2:])]
    assert (
        read_candidates(saved(json.dumps({"candidates": candidates}, indent=1)), CODE) == candidates
    )
    assert read_word(saved(savetxt(np.transpose(WORD))), CODE, transposed=True) == WORD


def test_an_indexed_row_without_values_is_erased(saved):
    text = ",0,1,2\n0,,,\n" + table([i, *row] for i, row in enumerate(WORD[1:], start=1))
    assert read_word(saved(text), CODE) == [None, *WORD[1:]]


def test_alpha_is_refused_where_it_is_not_the_root(saved):
    code = FoldedCode(ProjectiveLine(256, modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1]), 3, 2)
    with pytest.raises(InputError, match="not the root"):
        read_message(saved("GF([α^25, α], order=2^8)"), code)


def test_odd_characteristic_polynomials(saved):
    code = FoldedCode(ProjectiveLine(9), m=1, k=4)
    assert read_message(saved("(2*a + 1, -a - 1, 2α, a^2)"), code) == [7, 8, 6, 4]


FULL = FoldedCode(
    HermitianTower(4, 2, modulus=[1, 0, 0, 1, 1], gamma=4),
    5,
    15,
    11,
    precode=Precode("hash", 15, 2, 7),
)
FLAT = {
    "tower": "hermitian",
    "r": 4,
    "e": 2,
    "modulus": "1 0 0 1 1",
    "gamma": "a^2",
    "m": "5.0",
    "k": "0xf",
    "N": 11,
    "precode.kind": "hash",
    "period": 15,
    "tag": 2,
    "seed": 7,
}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(FULL.description(), indent=2),
        "My code, 2nd try\n/* note */\ncode = " + repr(FULL.description()),
        repr(tuple(FULL.description().items())),
        json.dumps(FULL.description()).replace("}}", ",},}").replace('"tower"', "“tower”"),
        "key,value\n" + table(FLAT.items()),
        "# note\n" + table(FLAT.items(), " = "),
        table(FLAT.items(), ": "),
        "Parameters\n" + table([FLAT, FLAT.values()], ";"),
        table([FLAT, FLAT.values()], "\t"),
        " ".join(f'{key}="{value}"' for key, value in FLAT.items()),
    ],
)
def test_codes_read_the_same_in_every_layout(text, saved):
    for name, encode in ENCODINGS.items():
        assert read_code(saved(encode(text))) == FULL, name


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "no data"),
        (b"PK\x03\x04\0\0\x08abcdefgh", "binary"),
        (table(WORD[1:]), "N = 6 columns"),
        ("1x,0,6\n" + table(WORD[1:]), "line 1, character 1: '1x' is not"),
        ("A title\n" + table(WORD[1:]), "skipped as text: line 1"),
        (table(WORD).replace("15", "16"), "line 2, character 5: 16 is not a label"),
        (table(WORD).replace("15", "1.5"), "not a whole number"),
        (table(WORD).replace("15", "-1"), "not a label"),
        (table(WORD).replace("15", "1e1"), "rounded"),
        (table(WORD).replace("15", "null"), "whole column"),
        (table(WORD).replace("15", "f"), "hex needs 0x"),
        (table(WORD).replace("15", "a"), "could be hex"),
        (table(WORD).replace("15", "2*a"), "over F_2"),
        (table(WORD).replace(",15", ""), "line 2, character 1: a column"),
        (table(WORD).replace("15", "__import__('os').getpid()"), "line 2"),
        (json.dumps(WORD)[:-9], "never closed"),
        (json.dumps(WORD).replace("15", "true"), "'true' is not"),
        (json.dumps(WORD).replace("15", "..."), "shortened"),
        (table(np.transpose(WORD)), "--transposed"),
        ('"s2","s0","s1"\n' + table(WORD), "out of order"),
        ("# s2 s0 s1\n" + table(WORD), "out of order"),
        ("0,1,2\n" + table(WORD[:2]) + ",,\n" + table(WORD[3:]), "line 4: this empty row"),
        (table(WORD).replace(",15", ",,15"), "line 2: a cell between"),
        (table(WORD, element="{:04b}".format), "looks binary"),
        (f"GF({WORD}, order=2^8)", "another field"),
        (f"matrix(GF(17), {WORD})", "another field"),
        ("1\n" * 10**6, "far too long"),
        ("s2,s1,s0\n" + table(WORD), "out of order"),
        ("[" * 10**5, "too deeply"),
        (json.dumps(CODE.description()), 'one key "word"'),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_word_names_the_place_and_the_cause(text, says, saved):
    with pytest.raises(InputError, match=f"any.name: .*{says}"):
        read_word(saved(text), CODE)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('{"tower": "rs", "q": 17, "m": 4, "k": 4, "n": 3}', 'probably be "N"'),
        ("gama = 5\ntower = rs\nq = 17\nm = 4\nk = 4", 'line 1.*probably be "gamma"'),
        ("gama = a^2 + 1\ntower = rs\nq = 16\nm = 4\nk = 4", 'probably be "gamma"'),
        ('{"tower": "rs", "q": 17, "m": 4, "k": 4, "k": 5}', "twice"),
        ('{"tower": "rs", "r": 17, "m": 4, "k": 4}', "takes q, but was given r"),
        ('{"tower": "rs", "q": 17, "m": 4}', 'needs the key "k"'),
        ('{"generator": [[1, 0, 3]]}', 'needs the key "q"'),
        ('{"q": null, "generator": [[1, 0, 3]]}', 'needs the key "q"'),
        ('{"tower": "rs", "q": 17, "m": 4, "k": true}', "whole number for k"),
        ('{"tower": "rs", "q": 17, "m": 4, "k": 16, "precode": {"perod": 1}}', '"period"'),
        ('{"tower": "rs", "q": 17, "m": 4, "k": 16, "precode": {}}', "a precode is a table"),
        ("Tower,Q,M,K\nrs,17,4,4", 'probably be "tower"'),
        ("γ = a^7\ntower = rs\nq = 16\nm = 3\nk = 4", 'probably be "gamma"'),
        ("primitive element: 3\ntower: rs\nq: 16\nm: 3\nk: 4", "unknown key"),
        ("[1, 2, 3]", "no code"),
    ],
)
def test_a_bad_code_file_says_what_is_wrong(text, says, saved):
    with pytest.raises(InputError, match=says):
        read_code(saved(text))


def test_mutated_files_never_crash(saved, rng):
    samples = [LAYOUTS[name](WORD) for name in LAYOUTS]
    samples += [
        json.dumps(FULL.description()),
        table([FLAT, FLAT.values()]),
        table(FLAT.items()),
    ] * 9
    refused = 0
    for _ in range(3000):
        text = list(samples[rng.integers(len(samples))])
        for position in rng.integers(0, len(text), rng.integers(1, 4)):
            text[position] = str(rng.choice([*"[](){},;:'\"\n\t -+*^.ae09²٣=#", "", "null"]))
        for read in (
            read_code,
            lambda p: read_candidates(p, CODE),
            lambda p: read_message(p, CODE),
        ):
            try:
                read(saved("".join(text)))
            except FoldedError:
                refused += 1
    assert 6000 < refused < 9000


def test_an_oversized_file_is_refused(saved):
    with pytest.raises(LimitError, match="bytes"):
        read_word(saved(b"0" * (2**25 + 1)), CODE)


def test_open_files_are_read_and_written(saved):
    path = saved(json.dumps(WORD).encode("utf-16"))
    with open(path, "rb") as binary, open(path, encoding="utf-16") as text:
        assert read_word(binary, CODE) == read_word(text, CODE) == WORD
    for stream in (io.StringIO(), io.BytesIO()):
        write_code(stream, FULL)
        stream.seek(0)
        assert read_code(stream) == FULL
    with open(path, encoding="utf-8") as text, pytest.raises(InputError, match='mode "rb"'):
        read_word(text, CODE)
    with pytest.raises(InputError, match="closed"):
        read_code(text)
    with open(path) as text, pytest.raises(InputError, match="wrong mode"):
        write_code(text, FULL)
    for source in (0, None, "a\0b", FULL):
        with pytest.raises(InputError, match="name or an open file"):
            read_code(source)
