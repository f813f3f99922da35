"""The HTML report, in headless Chromium."""

import os
import re
from pathlib import Path

from support import COMMAND, CommandTest, example

BROWSER = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
           "--disable-background-networking", "--disable-component-update"]
HOVER = """
    const canvas = document.querySelector('canvas'), box = canvas.getBoundingClientRect();
    canvas.dispatchEvent(new PointerEvent('pointermove',
        {{clientX: box.left + {} * box.width, clientY: box.top + {} * box.height}}));"""
# Draws the branches again, and counts their strokes.
SPY = """
    const pen = document.querySelector('canvas').getContext('2d'), strokes = [0, 0];
    pen.stroke = () => strokes[+(pen.getLineDash().length > 0)] += pen.lineWidth > 1;
    document.querySelector('select').onchange();
    document.title = `${strokes[0]} solid, ${strokes[1]} dashed`;"""


class Report(CommandTest):
    def page(self, job: Path, script: str = "") -> str:
        """The document once its scripts have run, without them."""
        report = self.folder / "report.html"
        self.call(COMMAND, "run", job, "--report", report)
        self.assertNotRegex(report.read_text(), r"https?:|src=|href=")
        report.write_text(report.read_text().replace("</html>", f"<script>{script}</script></html>"))
        flags = ["--no-sandbox"] if os.geteuid() == 0 else []
        dump = self.call(*BROWSER, *flags, f"--user-data-dir={self.folder}/browser", "--dump-dom", report.as_uri())
        return re.sub(r"<script.*?</script>", "", dump.stdout, flags=re.S)

    def test_the_verdict_the_methods_and_the_figures(self) -> None:
        page = self.page(example("bott-samelson"), "document.querySelectorAll('#solutions th button')[4].click()")
        self.assertIn('class="proved">Exactly 6 solutions, 4 of them real.', page)
        self.assertIn("<td>khovanskii</td><td>6</td>", page)
        self.assertEqual(page.count("<canvas"), 3)
        column = re.findall(r"<td>yes</td><td>1</td><td>(-?[\d.]+)", page)
        self.assertEqual((len(column), column), (6, sorted(column, key=float)))

    def test_a_sweep_has_its_branches(self) -> None:
        page = self.page(example("frequency-response"), SPY + HOVER.format(0.7, 0.5))
        self.assertIn("the count is proved at all of them", page)
        self.assertRegex(page, r'readout">w = 1\.6\d*: u = \S+, v = \S+; (un)?stable')
        self.assertIn("<title>2 solid, 1 dashed", page)

    def test_a_linkage_has_its_motions(self) -> None:
        page = self.page(example("linkage"), "document.title = extras.curves.map(curve => curve.length > 1000)")
        self.assertIn("<td>1</td><td>1</td><td>4</td><td>yes</td>", page)
        self.assertIn("The real curves in", page)
        self.assertIn("<title>true,true<", page)

    def test_a_grid_has_its_map(self) -> None:
        page = self.page(example("phase-diagram"), HOVER.format(0.93, 0.07))
        self.assertIn('readout">a = 5, b = 5: 3 real, 3 positive, 2 stable', page)
        self.assertEqual(re.findall(r'class="swatch"[^>]*>(\d)', page), ["1", "3"])

    def test_text_from_the_job_stays_text(self) -> None:
        page = self.page(self.write("job", "name: '</script><b>&'\nequations: [x - 1]"))
        self.assertIn('<h1 id="name">&lt;/script&gt;&lt;b&gt;&amp;</h1>', page)

    def test_many_solutions_come_a_page_at_a_time(self) -> None:
        page = self.page(self.write("job", "equations: [x^400 - 2, y^250 - x]\nmethods: [polyhedral]"))
        self.assertIn("1 to 100 of 100000", page)
        self.assertLess(page.count("<tr>"), 110)
