"""Whether Costate and the peer agree on a problem, and the tables of their times."""
import statistics
from dataclasses import dataclass

from harness import digits, duration, table

# For each work of Costate's, its title and the methods of the peer that do it.
WORKS = {"run": ("A run", ["run"]), "gradient": ("Gradient", ["forward", "adjoint"]), "jacobian": ("Jacobian", ["forward"])}
SMALL = 20


def difference(ours, theirs):
    """Returns how two answers differ, or None if they agree."""
    if abs(ours["cost"] - theirs["cost"]) > max(0.02, 1e-5 * abs(ours["cost"])):
        return f"the negative log-likelihood is {ours['cost']}, and the peer's {theirs['cost']}"
    largest = max(map(abs, ours["gradient"]), default=0)
    for index, (our, their) in enumerate(zip(ours["gradient"], theirs["gradient"])):
        if not abs(our - their) <= 2e-3 * abs(our) + 1e-4 * largest:
            return f"element {index} of the scaled gradient is {our}, and the peer's {their}"
    return None


@dataclass
class Comparison:
    name: str
    generated: bool
    ours: dict
    theirs: dict

    @property
    def states(self):
        return self.theirs["run"].get("states", 0)

    @property
    def group(self):
        return "Generated" if self.generated else f"Under {SMALL} states" if self.states < SMALL else f"{SMALL} states or more"

    def differences(self):
        for work, (_, methods) in WORKS.items():
            for method in methods:
                found = "failure" not in self.theirs[method] and difference(self.ours[work], self.theirs[method])
                if found:
                    yield f"{self.name}, {work} against {method}: {found}"

    def fastest(self, work):
        """Returns the peer's fastest method that gave an answer, or None."""
        methods = [method for method in WORKS[work][1] if "failure" not in self.theirs[method]]
        return min(methods, key=lambda method: self.theirs[method]["microseconds"], default=None)

    def ratio(self, work):
        method = self.fastest(work)
        return method and self.theirs[method]["microseconds"] / self.ours[work]["microseconds"]

    def cell(self, work):
        ours, method = duration(self.ours[work]["microseconds"]), self.fastest(work)
        if not method:
            return f"{self.theirs[WORKS[work][1][-1]]['failure']} / {ours}"
        ratio, mark = self.ratio(work), " (a)" if method == "adjoint" else ""
        shown = digits(ratio) if ratio >= 1 else f"**{digits(ratio)}**"
        return f"{duration(self.theirs[method]['microseconds'])}{mark} / {ours} = {shown}"

    def row(self):
        return [self.name.replace("|", "\\|"), str(self.states), str(len(self.ours["gradient"]["gradient"])),
                *map(self.cell, WORKS)]


def mean(members, work):
    ratios = [ratio for member in members if (ratio := member.ratio(work))]
    if not ratios:
        return "-"
    return digits(statistics.geometric_mean(ratios)) + (f" (of {len(ratios)})" if len(ratios) < len(members) else "")


def markdown(comparisons):
    ordered, groups = sorted(comparisons, key=lambda each: (each.generated, each.states, each.name)), {}
    for comparison in ordered:
        groups.setdefault(comparison.group, []).append(comparison)
    titles = [title for title, _ in WORKS.values()]
    means = [[group, str(len(members)), *(mean(members, work) for work in WORKS)] for group, members in groups.items()]
    wins = [f"{each.name}'s {work.replace('j', 'J')}"
            for each in ordered for work in WORKS if (each.ratio(work) or 1) < 1]
    return "\n".join([
        "The peer's time over Costate's, as geometric means. Above 1, Costate is faster.\n",
        table(["Problems", "Count", *titles], means),
        f"The peer wins {', '.join(wins)}.\n" if wins else "The peer wins none of these.\n",
        "Each cell has the peer's time, Costate's, and their ratio. (a) marks a gradient by the peer's adjoint.\n",
        table(["Problem", "States", "Unknowns", *titles], [each.row() for each in ordered])])
