//! `asterix decode --format csv`.

use crate::made_up::{ALIKE, DAMAGED, Folder, NEW, OLD, block, spec};
use crate::program::{STATUS, run};

fn table(options: &str, input: &str) -> String {
    run(&format!("decode --format csv{options}"), input).succeeded().stdout
}

#[test]
fn every_field_of_every_edition_has_a_column() {
    let input = block(OLD).repeat(5) + &block("a00102 f1") + &block("820304 0707");
    let output =
        Folder::with_editions().run("decode --format csv --specs specs", input).succeeded();
    let lines: Vec<_> = output.stdout.lines().collect();
    let expected = [
        "cat,edition,ref,uap,block,offset,time,source,suspect,010/SAC,010/SIC,020,030/B,030/A,040,050,060,070,extra",
        "200,\"1.0\",,,5,38,,,,1,2,,1,15,,,,,",
        "200,\"2.0\",,,6,45,,,,3,4,,,,,,,1799,",
    ];
    assert_eq!([lines[0], lines[6], lines[7]], expected);
}

#[test]
fn spare_bits_and_unknown_extents_go_to_the_last_column() {
    let text = table("", "17000a 0980 113d5540 f8");
    let extra = r#","{""100/_extents"":""5540"",""110/_spare"":15}""#;
    assert!(text.trim_end().ends_with(extra), "{text}");
}

#[test]
fn fields_choose_and_order_the_columns() {
    let text = table(" --cat 23 --fields 070,time,010,I023/100/GSSP,200", STATUS);
    assert_eq!(text, "070,time,010/SAC,010/SIC,100/GSSP,200\n43200,,1,2,30,\n");
    assert_eq!(table(" --cat 23 --fields 200", STATUS), "200\n\"\"\n");
    assert_eq!(table(" --cat 25 --fields 070", STATUS), "070\n");
}

#[test]
fn a_wrong_name_is_refused_with_those_that_there_are() {
    for (field, hint) in [
        ("010/SAK", "item 010 has 010/SAC, 010/SIC"),
        ("120/CV", "120 is one column"),
        ("Time", "the items are 010, 000,"),
    ] {
        run(&format!("decode --format csv --cat 23 --fields {field}"), "").assert_failed(2, hint);
    }
    run("decode --fields 070", STATUS).assert_failed(2, "--fields needs --format csv");
    run("check --format csv", STATUS).assert_failed(2, "possible values: text, json");
}

#[test]
fn a_second_category_is_refused_unless_it_is_filtered_out() {
    let input = format!("{STATUS} 190006800304");
    for words in ["decode --format csv", "decode --format csv --cat 23,25"] {
        run(words, &input).assert_failed(2, "give either --cat 23 or --cat 25");
    }
    assert_eq!(table(" --cat 25 --fields 010/SIC", &input), "010/SIC\n4\n");
}

#[test]
fn a_list_is_json_in_its_cell() {
    let text = table(" --fields 120", "17000c 0140 01 0380 00000007");
    assert_eq!(text, "120\n\"[{\"\"TYPE\"\":3,\"\"REF\"\":1,\"\"CV\"\":7}]\"\n");
}

#[test]
fn text_is_quoted_and_never_a_formula_but_a_negative_number_stays_one() {
    let folder = Folder::new();
    let items = [("A", "element 32\n string ascii"), ("B", "element 8\n signed integer")];
    folder.write("cat.ast", spec("1.0", &items));
    for (text, cell) in [
        ("=1+1", "\"'=1+1\""),
        ("@A1 ", "\"'@A1\""),
        (" -2 ", "\"' -2\""),
        ("\t1  ", "\"'\t1\""),
        ("a\",b", "\"a\"\",b\""),
    ] {
        let input = block(&format!("60{}ff", hex::encode(text)));
        let output = folder.run("decode --format csv --specs cat.ast --fields A,B", input);
        assert_eq!(output.succeeded().stdout, format!("A,B\n{cell},-1\n"));
    }
}

#[test]
fn suspect_rows_are_marked_or_else_counted() {
    let (folder, input) =
        (Folder::with_editions(), block(&[ALIKE, DAMAGED].concat()) + &block(NEW));
    let marked = folder.run("decode --format csv --specs specs --fields 040,suspect", &input);
    assert_eq!(marked.stdout, "040,suspect\n10,true\n,\n");
    let unmarked = folder.run("decode --format csv --specs specs --fields 040", &input);
    unmarked.assert_failed(1, "1 row from blocks that fail later on");
}

#[test]
fn a_field_that_only_another_edition_has_is_named() {
    let run = |input: String| {
        let words = "decode --format csv --specs specs --fields 030/A,030/B";
        Folder::with_editions().run(words, input).succeeded().stderr
    };
    let warning = "every row is in edition 2.0, which has no 030/A, so";
    assert!(run(block(NEW)).contains(warning));
    assert!(!run(block("820304 0707") + &block(OLD).repeat(5)).contains("every row"));
}
