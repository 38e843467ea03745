#!/usr/bin/env python3
"""Draws listing.svg from a real run of wodilist, on a terminal, in a repository made for it.

Usage: python3 docs/picture.py [path to wodilist]
"""

import fcntl
import html
import os
import pty
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

SETUP = """
git init -qb main; git config user.name demo; git config user.email demo@example.com
mkdir docs src tests vendor
touch docs/guide.md src/gc.c src/vm.c src/ast.c src/main.c tests/closures.test tests/loops.test vendor/utf8.c
seq 1470 > parser.c; seq 990 > lexer.c; seq 290 > LICENSE; seq 2040 > README.md; seq 700 > Makefile
seq 60 > configure; chmod +x configure; printf 'build\\n*.o\\n' > .gitignore
mkdir build; seq 9000 > lexer.o; seq 14000 > parser.o
age() { when=$1; shift; touch -d "$when ago" "$@"; }
age '40 days' * */*; age '2 hours' tests/closures.test
git add .; git commit -qm all

for file in src/gc.c src/vm.c parser.c lexer.c; do echo edit >> $file; done
seq 90 > todo.md; touch build/app
age '3 minutes' src/gc.c src/vm.c; age '12 minutes' parser.c; age '25 minutes' lexer.c
age '3 hours' todo.md; age '2 minutes' *.o build
git add lexer.c
"""

COLUMNS, LINES = 80, 22

STYLE = """
svg { font: 14px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; fill: #d8dee4 }
rect { fill: #161b22 } .s1 { font-weight: bold } .s2 { fill-opacity: .55 }
.s31 { fill: #ff7b72 } .s32 { fill: #56d364 }
.s34 { fill: #6cb6ff } .s35 { fill: #d2a8ff } .s36 { fill: #56d4dd }
"""

CELL_WIDTH, LINE_HEIGHT, MARGIN = 8.43, 20, 16


def run_on_terminal(command, cwd, env):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", LINES, COLUMNS, 0, 0))
    subprocess.run(command, cwd=cwd, env=env, stdout=theirs, check=True)
    os.close(theirs)
    output = b""
    try:
        while chunk := os.read(ours, 4096):
            output += chunk
    except OSError:  # Linux ends a closed terminal with an error.
        pass
    return output.decode().splitlines()


def words(line):
    """Yields each word with its column and its colour codes."""
    column, codes = 0, []
    for escape, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b ]+| )", line):
        if not text:
            codes = [code for code in escape.split(";") if code != "0"]
        elif text != " ":
            yield column, text, codes
        column += len(text)


def svg(lines):
    rows, columns = [], 0
    for number, line in enumerate(lines, 1):
        spans = []
        for column, text, codes in words(line):
            classes = " ".join(f"s{code}" for code in codes)
            x = MARGIN + column * CELL_WIDTH
            spans.append(f'<tspan x="{x:.1f}" class="{classes}">{html.escape(text)}</tspan>')
            columns = max(columns, column + len(text))
        rows.append(f'<text y="{MARGIN + number * LINE_HEIGHT - 5}">{" ".join(spans)}</text>')
    width, height = round(columns * CELL_WIDTH) + 2 * MARGIN, len(lines) * LINE_HEIGHT + 2 * MARGIN
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">'
    background = '<rect width="100%" height="100%" rx="8"/>'
    return "\n".join([head, f"<style>{STYLE}</style>", background, *rows, "</svg>\n"])


def main():
    program = shutil.which(sys.argv[1] if len(sys.argv) > 1 else "wodilist")
    if not program:
        sys.exit("picture.py: wodilist was not found; install it or give its path")
    with tempfile.TemporaryDirectory() as demo:
        env = {"PATH": os.environ["PATH"], "HOME": demo, "TERM": "xterm", "LANG": "en_US.UTF-8"}
        subprocess.run(["sh", "-ec", SETUP], cwd=demo, env=env, check=True)
        lines = run_on_terminal([os.path.abspath(program)], demo, env)
    Path(__file__).with_name("listing.svg").write_text(svg(["$ wodilist", *lines]))


if __name__ == "__main__":
    main()
