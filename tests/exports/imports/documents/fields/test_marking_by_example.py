import json

from tests.exports.imports.documents.fields.typed import numbered


def test_a_column_is_learnt():
    typed = numbered("Briefe\t1920\tK 1", "Fotos\t\tK 2", "Reden\t1922\tK 3")
    assert typed.column("containers:Kasten", typed.mark("K 1", "box")) == ["K 1", "K 2", "K 3"]


def test_a_label_is_learnt():
    typed = numbered("Briefe\nThemen-Nr.: Kunst", "Fotos", "Reden\nLaufzeit: 1920\nThemen-Nr.: Krieg")
    cells = typed.cells(typed.mark("Kunst", "subject"))
    assert cells[2] == {"title": "Reden", "dates": "1920", "subjects": "Krieg"}


def test_delimiters_are_learnt_and_what_they_hid_is_then_found():
    typed = numbered("Briefe, 1920 <K 1>", "Fotos", "Reden, Oden, 1922 <K 3>")
    cells = typed.cells(typed.mark("K 1", "box"))
    assert cells[1:] == [{"title": "Fotos"}, {"title": "Reden, Oden", "dates": "1922", "containers:Kasten": "K 3"}]


def test_a_name_in_the_title_stays_in_it():
    typed = numbered("Ast, Udo: Gedichte", "Elm-Fink, Ida von: Reden", "Varia")
    cells = typed.cells(typed.mark("Ast, Udo", "writer"))
    assert cells[1:] == [
        {"title": "Elm-Fink, Ida von: Reden", "actors:Verfasser": "Elm-Fink, Ida von"},
        {"title": "Varia"},
    ]


def test_a_date_in_front_is_learnt_whatever_its_form():
    typed = numbered("1920 Reise nach Rom", "3. Mai 1921 Rede zum Jahr 1848", "Varia")
    cells = typed.cells(typed.mark("1920", "dates"))
    assert cells[1:] == [{"title": "Rede zum Jahr 1848", "dates": "3. Mai 1921"}, {"title": "Varia"}]


def test_the_place_in_the_entry_is_learnt():
    typed = numbered("Briefe\nVom Verlag", "Fotos\nAus Rom\nBeschädigt")
    assert typed.cells(typed.mark("Vom Verlag", "contains"))[1] == {
        "title": "Fotos",
        "contents": "Aus Rom",
        "notes": "Beschädigt",
    }


def test_a_date_can_be_given_back_to_the_title():
    typed = numbered("Roman, 1984", "Roman, 2001")
    assert typed.cells(typed.mark("1984", "title")) == [{"title": "Roman, 1984"}, {"title": "Roman, 2001"}]


def test_the_numbers_can_become_folders():
    typed = numbered("Briefe", "Fotos")
    correction = typed.mark("1", "folder")
    assert typed.column("containers:Mappe", correction) == ["1", "2"]
    assert typed.column("containers:Mappe", layout=typed.layout(correction)) == ["1", "2"]


def test_a_single_correction_stays_single_and_wins_over_a_rule():
    typed = numbered("Briefe\tK 1", "Fotos\tK 2", "Reden\tK 3")
    single = typed.mark("K 2", "folder", to_all_alike=False)
    assert typed.column("containers:Mappe", single) == ["", "K 2", ""]
    assert typed.column("containers:Kasten", single, typed.mark("K 1", "box")) == ["K 1", "", "K 3"]
    assert typed.layout(single) == {"fields": []}


def test_a_layout_holds_for_the_next_list():
    first, second = numbered("Briefe / Wien / alt"), numbered("Varia", "Fotos / Bad Ischl / neu")
    layout = json.loads(json.dumps(first.layout(first.mark("Wien", "place"))))
    assert second.column("places", layout=layout) == ["", "Bad Ischl"]
