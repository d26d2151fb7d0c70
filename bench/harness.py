"""What the benchmark commands share: building, running programs, and printing Markdown."""
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JAR = ROOT / "bench/target/benchmarks.jar"
JAVA = f"{os.environ['JAVA_HOME']}/bin/java" if os.environ.get("JAVA_HOME") else "java"
MODULES = ("tape", "core", "language", "ode", "estimation", "symbolic", "data", "solvers", "interval", "thermal", "exchange",
           "results", "bench")
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"}


def tell(message):
    print(message, file=sys.stderr, flush=True)


def output(*command, **variables):
    """Runs a program with these environment variables added, and returns what it prints. Its failure ends the run."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, env={**os.environ, **variables}, stdout=subprocess.PIPE, encoding="utf-8")
    except FileNotFoundError:
        sys.exit(f"error: {words[0]} is needed; install it")
    if done.returncode != 0:
        sys.exit(f"{done.stdout[-4000:]}\nerror: exit status {done.returncode} from: {' '.join(words)}")
    return done.stdout


def build():
    """Builds the JMH suite, unless it is newer than every source."""
    sources = [*ROOT.glob("pom.xml"), *ROOT.glob("*/pom.xml")]
    sources += [path for module in MODULES for path in (ROOT / module / "src/main").rglob("*")]
    if not JAR.exists() or any(path.stat().st_mtime > JAR.stat().st_mtime for path in sources):
        tell("building the benchmarks")
        output("mvn", "-q", "-B", "-f", ROOT / "pom.xml", "-pl", "bench", "-am", "-Dmaven.test.skip", "package")
        JAR.touch()


def java(name):
    """Returns the command that runs a class of the suite."""
    return [JAVA, "-XX:+UseSerialGC", "-cp", JAR, f"org.costate.bench.{name}"]


def defined(header, name):
    """Returns the version number that a C header defines."""
    return re.search(rf'#define {name} "?([\d.]+)', header.read_text())[1]


def digits(number):
    """Returns three significant digits, never with an exponent."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:g}"


def duration(microseconds):
    size, unit = (1, "µs") if microseconds < 999.5 else (1e3, "ms") if microseconds < 999_500 else (1e6, "s")
    return f"{digits(microseconds / size)} {unit}"


def table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def machine():
    processors = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", processors.read_text() if processors.exists() else "")
    runtime = output(JAVA, "--version").split()[:2]
    return f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, {' '.join(runtime)}"


def warn_if_busy():
    if os.getloadavg()[0] > os.cpu_count() / 2 + 0.5:
        tell(f"warning: the load average is {os.getloadavg()[0]:.1f}; times from a busy machine mean little")
