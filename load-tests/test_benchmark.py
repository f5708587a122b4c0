"""The benchmark's arithmetic. Run with: python3 -m unittest discover load-tests"""

import sys
import tempfile
import unittest
from pathlib import Path

from benchmark import Run, measure, report
from by_example import average_precision
from excerpt import join, shuffled
from kaldi_set import Recording, SetError, Utterance, parse_part, read_set
from word_errors import edits, word_error_rate

TALK = Recording(
    "talk",
    Path("talk.wav"),
    (Utterance("a", 1, 2, ("good", "morning")), Utterance("b", 3, 4, ("good", "night"))),
)
RIGHT = "talk 1 1 .2 GOOD\ntalk 1 1.5 .2 morning\ntalk 1 2.95 .2 good\ntalk 1 3.5 .2 night\n"


class BenchmarkTest(unittest.TestCase):
    def test_counts_each_kind_of_edit(self) -> None:
        self.assertEqual(edits(list("kitten"), list("sitting")), 3)
        self.assertEqual(edits(["a", "b"], []), 2)

    def test_an_example_earns_each_occurrence_once_and_only_where_it_searched(self) -> None:
        places = [("own", 1.2), ("talk", 1.2), ("talk", 1.6), ("talk", 3.2)]
        hits = [{"recording": name, "start": at, "end": at + 0.2} for name, at in places]
        self.assertAlmostEqual(average_precision("good", hits, [TALK]), (1 + 2 / 3) / 2)
        self.assertEqual(average_precision("good", hits[:2], [TALK]), 0.5)

    def test_words_outside_the_utterances_are_errors(self) -> None:
        self.assertEqual(word_error_rate([TALK], RIGHT), 0)
        self.assertEqual(word_error_rate([TALK], RIGHT + "talk 1 0 .2 uh\ntalk 1 9 .2 uh"), 0.5)
        self.assertEqual(word_error_rate([TALK], ""), 1)

    def test_parts_interleave(self) -> None:
        self.assertEqual(list(range(7))[parse_part("2/3")], [1, 4])

    def test_an_excerpt_keeps_each_utterance_once_with_its_length(self) -> None:
        clips = [(Utterance(str(n), 9, 9, ()), bytes(32_000 * n)) for n in range(1, 7)]
        dealt = shuffled([clips[:3], clips[3:]])
        self.assertCountEqual(dealt[0] + dealt[1], clips)
        self.assertNotIn(dealt[0], (clips[:3], clips[3:]))
        with tempfile.TemporaryDirectory() as name:
            joined = join("talk", clips[:3], Path(name))
        self.assertEqual([(u.start, u.end) for u in joined.utterances], [(0, 1), (1, 3), (3, 6)])

    def test_report_gives_the_ratios(self) -> None:
        runs = {"earshot-fast": Run(RIGHT, 2, 1, 300), "peer": Run("", 25, 25, 100)}
        text = report(runs, [TALK], 100)
        self.assertRegex(text, r"earshot-fast +0\.00% +50\.0 +1\.0 s +300 MB")
        self.assertIn("-100.00 points of word errors, 12.5 times the speed, 3.0 times", text)

    def test_memory_is_that_of_the_command(self) -> None:
        run = measure([sys.executable, "-c", "print(len(b'x' * 200_000_000))"])
        self.assertEqual(run.ctm, "200000000\n")
        self.assertTrue(200 < run.peak_megabytes < 300, run.peak_megabytes)

    def test_reads_a_set_saved_on_windows(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "my talk.wav").touch()
            (folder / "wav.scp").write_bytes("talk my talk.wav\r\n".encode("utf-8-sig"))
            (folder / "text").write_bytes("a GOOD morning\r\n\r\nb\tgood night".encode("utf-16"))
            (folder / "segments").write_text("b talk 3 4\na talk 1 2\n")
            self.assertEqual(read_set(folder)[0].utterances, TALK.utterances)

            (folder / "segments").write_text("a talk 1 2\nb talk 3,0 4\n")
            with self.assertRaisesRegex(SetError, "segments:2"):
                read_set(folder)
