"""tables.tex: a report's main tables, for papers. It needs only the package longtable."""

from scrflow.report.document import SYNTHETIC_WARNING, Document, Heading, Table
from scrflow.report.language import speaking, translated

SPELLINGS = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_{}"},
        # In braces, so that a row's first sign is no argument of the line break before it.
        **{sign: f"{{{sign}}}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "−": "$-$",
        "±": r"$\pm$",
        "σ": r"$\sigma$",
        "τ": r"$\tau$",
        "λ": r"$\lambda$",
        "°": r"$^\circ$",
        "\u2011": "-",
        "\n": " ",
    }
)


def escaped(text: str) -> str:
    return text.translate(SPELLINGS)


def latex_tables(document: Document, synthetic: bool) -> str:
    """The tables that are not folded, each captioned with the entity that it stands under."""
    with speaking(document.language):
        warning = f" {translated(SYNTHETIC_WARNING)}" if synthetic else ""
    tables = []
    for blocks in (document.opening, *(section.blocks for section in document.sections)):
        entity = ""
        for block in blocks:
            if isinstance(block, Heading):
                entity = f"{block.text}. "
            elif isinstance(block, Table) and not block.folded:
                tables.append(_table(block, entity + block.caption + warning))
    return "% Needs \\usepackage{longtable}.\n\n" + "\n".join(tables)


def _table(table: Table, caption: str) -> str:
    header, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in (table.header, *table.rows))
    alignment = "".join("r" if numeric else "l" for numeric in table.numeric)
    lines = [
        rf"\begin{{longtable}}{{{alignment}}}",
        rf"\caption{{{escaped(caption)}}} \\",
        rf"\hline {header} \hline \endfirsthead",
        rf"\hline {header} \hline \endhead",
        *rows,
        r"\hline",
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"
