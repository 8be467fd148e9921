import pytest

import WaveguideRouter as wr
from tests.document.scenes import assert_sound, lanes, move, state_of, two_units
from tests.document.stored import FIXTURES
from WaveguideRouter.document.exchange.problems import problem_of

KU = 10.7, 12.75


def test_a_limit_is_followed_shown_and_checked(doc):
    guide = wr.route(*two_units(doc))
    assert guide.OverBand == "10 – 15 GHz" and 20 < guide.ReturnLoss < 30
    wr.edit_catalogue(doc, loss={"band": KU, "return_loss": 32})
    assert_sound(guide)
    assert guide.OverBand == "10.7 – 12.75 GHz" and guide.Frequency == pytest.approx(11.725)
    assert guide.LeastReturnLoss.startswith(f"{guide.ReturnLoss:.1f} dB") and guide.ReturnLoss >= 32
    move(doc.B, 17, 9, 0)
    (row,) = wr.harness_table(doc)
    assert row.return_loss == guide.ReturnLoss >= 32 and wr.check_document(doc) == []

    wr.lock(guide)
    guide.MinReturnLoss = 55
    (finding,) = wr.check_document(doc)
    assert "must be 55 dB; most is reflected by H bend" in finding.message
    assert (guide.Status, guide.LeastReturnLoss) == ("Out of date", "")
    guide.MinReturnLoss, guide.BandLow, guide.BandHigh = -1, 5, 6
    doc.recompute()
    assert "WR75 carries nothing at 5 GHz" in guide.Message
    guide.BandLow = guide.BandHigh = 0
    assert wr.check_document(doc) == []


def test_a_phase_group_follows_moves_and_flips(doc):
    first, second = guides = lanes(doc, 250, 330)
    wr.route_all(doc, effort="quick")
    wr.match_lengths(*guides)
    if first.Polarity == second.Polarity:
        wr.flip_field(second.To)
    (finding,) = wr.check_document(doc)
    assert finding.severity == "warning" and "mixed polarity" in finding.message
    assert first.PhaseSpread > 170 and "mixed polarity" in second.Warnings

    before = state_of(doc)
    with pytest.raises(wr.InputError, match="one offset for each of the 2"):
        wr.match_phase(*guides, offsets=[90])
    assert state_of(doc) == before
    assert wr.match_phase(*guides, band=KU) == "G1" and doc.UndoNames[0] == "Match phase"
    for change in (
        doc.recompute,
        lambda: move(doc.B1, 12, 0, 0),
        lambda: wr.flip_field(first.From),
    ):
        change()
        assert first.Polarity == second.Polarity != 0 and 0 <= first.PhaseSpread <= 2
        assert abs((first.S21Phase - second.S21Phase + 180) % 360 - 180) <= 2
    assert wr.check_document(doc) == [] and not second.Warnings


def test_a_problem_file_comes_back_with_all_its_keys():
    import FreeCAD as App

    given = wr.load_problem(path := FIXTURES / "files" / "signal-problem-1.json")
    doc = wr.import_problem(path)
    try:
        assert wr.import_result(doc, FIXTURES / "files" / "signal-result-1.json") == {}
        found = problem_of(doc)
    finally:
        App.closeDocument(doc.Name)
    assert (found.groups, found.loss) == (given.groups, given.loss)
    for ours, theirs in zip(found.connections, given.connections, strict=True):
        for key in ("gauge", "band", "return_loss", "phase_offset"):
            assert getattr(ours, key) == getattr(theirs, key)
        assert ours.start.field_direction == pytest.approx(theirs.start.field_direction)


def test_a_port_table_keeps_a_flipped_field(doc, tmp_path):
    port, _ = two_units(doc)
    wr.connect(port, _)
    wr.flip_field(port)
    field = problem_of(doc).connections[0].start.field_direction
    wr.export_ports(doc, tmp_path / "ports.csv")
    for flips in ([], [port]):  # the table's field holds, whatever the port had
        if flips:
            wr.flip_field(*flips)
        wr.import_ports(doc, tmp_path / "ports.csv")
        assert problem_of(doc).connections[0].start.field_direction == pytest.approx(field)
