"""What only a fresh interpreter shows."""

import subprocess
import sys

import drayage


def output_of(code, *arguments):
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_libraries_are_loaded_only_when_needed_and_nothing_is_printed(tmp_path):
    (tmp_path / "orders.csv").write_bytes("id,type,x,y\n,PORT,0,0\nZoë,DLO,3,4".encode("cp1252"))
    code = """
import sys, drayage
print({"numpy", "pydantic"} & set(sys.modules))
drayage.solve(drayage.read(sys.argv[1]))
print({"jinja2", "matplotlib", "openpyxl", "pandas", "rich", "scipy", "typer", "xlrd", "xlsxwriter"} & set(sys.modules))
"""
    assert output_of(code, tmp_path / "orders.csv") == "set()\nset()\n"


def test_many_threads_may_be_the_first_to_use_it():
    code = """
import sys, drayage
from concurrent.futures import ThreadPoolExecutor
sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(8) as pool:
    print(set(pool.map(lambda seed: drayage.solve(drayage.generate(6, seed=seed)).to_dict()["status"], range(8))))
"""
    assert output_of(code) == "{'optimal'}\n"


def test_the_package_lists_its_public_names_and_no_others():
    assert dir(drayage) == sorted(drayage.__all__)
    assert not hasattr(drayage, "slove")
