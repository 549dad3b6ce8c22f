use serde_json::{Value, json};

use crate::check::check;
use crate::limits;
use crate::parse::fixture::{category, expansion, single, source, spec};
use crate::parse::parse;

fn tag(tag: &str, contents: Value) -> Value {
    json!({"tag": tag, "contents": contents})
}

fn unit(name: &str) -> Value {
    tag(name, json!([]))
}

fn always(form: Value) -> Value {
    tag("ContextFree", form)
}

fn item(name: &str, rule: Value) -> Value {
    json!({"name": name, "title": "", "rule": rule, "documentation": {"remark": null}})
}

fn element(content: Value) -> Value {
    tag("Element", json!({"bitSize": 8, "rule": always(content)}))
}

fn quantity(lsb: Value, constraints: Value) -> Value {
    let contents =
        json!({"signedness": unit("Signed"), "lsb": lsb, "unit": "°", "constraints": constraints});
    element(tag("ContentQuantity", contents))
}

fn document(kind: &str, mut contents: Value) -> Value {
    contents["category"] = json!(200);
    contents["title"] = json!("Test");
    contents["edition"] = json!({"major": 1, "minor": 0});
    contents["date"] = json!({"year": 2024, "month": 2, "day": 29});
    tag(kind, contents)
}

fn basic(item: Value, uap: Value) -> String {
    document("AsterixBasic", json!({"catalogue": [item], "uap": uap})).to_string()
}

fn only(item: Value) -> String {
    basic(item, tag("Uap", json!([tag("UapItem", json!("010"))])))
}

fn with(structure: Value) -> String {
    only(item("010", always(structure)))
}

fn error(text: &str) -> String {
    parse(&source(text)).unwrap_err().to_string()
}

#[test]
fn each_structure_reads_as_in_ast() {
    let (spare, explicit) = (tag("Spare", json!(7)), tag("Explicit", Value::Null));
    let field = item("A", always(explicit.clone()));
    let list = |kind| tag("Repetitive", json!({"type": kind, "variation": explicit}));
    for (json, ast) in [
        (
            tag("Group", json!([spare, tag("Item", field.clone())])),
            "group { spare 7; A '' { explicit } }",
        ),
        (tag("Extended", json!([spare, null, spare])), "extended { spare 7; -; spare 7 }"),
        (tag("Compound", json!([null, field])), "compound { -; A '' { explicit } }"),
        (list(unit("RepetitiveFx")), "repetitive fx { explicit }"),
        (list(tag("RepetitiveRegular", json!({"byteSize": 2}))), "repetitive 2 { explicit }"),
        (tag("Explicit", unit("ReservedExpansion")), "explicit re"),
        (tag("Explicit", unit("SpecialPurpose")), "explicit sp"),
    ] {
        assert_eq!(spec(&with(json)), spec(&single(ast)));
    }
}

#[test]
fn each_content_reads_as_in_ast() {
    let integer = json!({"signedness": unit("Unsigned"), "constraints": []});
    for (json, ast) in [
        (unit("ContentRaw"), "raw"),
        (tag("ContentTable", json!([[0, " a \\ b "], [1, ""]])), "table { 0: a \\ b; 1: }"),
        (tag("ContentString", unit("StringAscii")), "string ascii"),
        (tag("ContentString", unit("StringICAO")), "string icao"),
        (tag("ContentString", unit("StringOctal")), "string octal"),
        (tag("ContentInteger", integer), "unsigned integer"),
        (tag("ContentBds", unit("BdsWithAddress")), "bds"),
        (tag("ContentBds", tag("BdsAt", Value::Null)), "bds ?"),
        (tag("ContentBds", tag("BdsAt", json!(48))), "bds 30"),
    ] {
        assert_eq!(spec(&with(element(json))), spec(&single(&format!("element 8 {{ {ast} }}"))));
    }
}

#[test]
fn numbers_and_relations_read_as_in_ast() {
    let power = tag("NumPow", json!({"base": 2, "exponent": 7}));
    let lsb = tag("NumDiv", json!({"numerator": tag("NumInt", json!(-3)), "denominator": power}));
    let relations = [
        "EqualTo",
        "NotEqualTo",
        "GreaterThan",
        "GreaterThanOrEqualTo",
        "LessThan",
        "LessThanOrEqualTo",
    ];
    let bounds = relations.map(|relation| tag(relation, tag("NumInt", json!(1))));
    let ast = "element 8 { signed quantity -3/128 '°' == 1 /= 1 > 1 >= 1 < 1 <= 1 }";
    assert_eq!(spec(&with(quantity(lsb, json!(bounds)))), spec(&single(ast)));
}

#[test]
fn cases_and_prose_read_as_in_ast() {
    let (plain, raw) = (tag("Explicit", Value::Null), element(unit("ContentRaw")));
    let case = json!({"path": [["A"], ["B", "C"]], "cases": [[[1, 2], raw]], "default": plain});
    let mut json = item("010", tag("Dependent", case));
    json["documentation"] = json!({"definition": "One \r\n    two\n", "description": "\n"});
    let ast = "definition { One { two } } case (A, B/C) { (1, 2): { element 8 { raw } } default: explicit }";
    assert_eq!(spec(&only(json)), spec(&single(ast)));
}

#[test]
fn uaps_and_expansions_read_as_in_ast() {
    let item = item("A", always(tag("Explicit", Value::Null)));
    let slots = json!([tag("UapItem", json!("A")), unit("UapItemSpare"), unit("UapItemRFS")]);
    let picked = json!({"item": ["A", "B"], "cases": [[3, "up"]]});
    for (selector, case) in [(Value::Null, ""), (picked, "case A/B { 3: up }")] {
        let uaps = tag("Uaps", json!({"cases": [["up", slots]], "selector": selector}));
        let ast = format!("uaps {{ variations {{ up {{ A; -; rfs }} }} {case} }}");
        assert_eq!(spec(&basic(item.clone(), uaps)), spec(&category("A '' { explicit }", &ast)));
    }
    for (size, word) in [(Value::Null, "fx"), (json!(2), "2")] {
        let json =
            document("AsterixExpansion", json!({"fspecByteSize": size, "items": [null, item]}));
        let ast = expansion(&format!("compound {word} {{ -; A '' {{ explicit }} }}"));
        assert_eq!(spec(&format!("{json:#}")), spec(&ast));
    }
}

#[test]
fn errors_point_at_the_value() {
    let good = with(element(unit("ContentRaw")));
    for (from, to, marked, cause) in [
        (":8", ":\"8\"", "\"8\"", "expected a number of bits"),
        (":8", ":8.5", "8.5", "expected a number of bits"),
        (":8", ":8,\"bitSize\":16", "\"bitSize\":16", "is repeated"),
        (":8", ":?", "?", "not valid JSON"),
        (":200", ":300", "300", "too large for a category"),
        ("ContentRaw", "Row", "\"Row\"", "\"Row\" is not a kind of content"),
        ("\"major\"", "\"mayor\"", "{\"mayor", "lacks the key \"major\""),
        ("\"Test\"", "\"\\ud800\"", "\"\\ud800", "not valid JSON"),
    ] {
        let text = good.replace(from, to);
        let place = format!("test.ast:2:{}\n", text.find(marked).unwrap() + 1);
        let error = error(&format!("\n{text}"));
        assert!(error.contains(cause) && error.contains(&place), "{error}");
    }
}

#[test]
fn check_errors_point_into_the_json() {
    let text = with(element(tag("ContentTable", json!([[999, "wide"]]))));
    let error = check(&spec(&text), &source(&text))[0].to_string();
    assert!(error.contains(&format!("test.ast:1:{}\n", text.find("999").unwrap() + 1)), "{error}");
}

#[test]
fn what_only_json_can_leave_empty_fails_the_check() {
    let case = json!({"path": [], "cases": [], "default": tag("Explicit", Value::Null)});
    let no_uaps = tag("Uaps", json!({"cases": [], "selector": null}));
    for (text, cause) in [
        (with(tag("Group", json!([]))), "the group is empty"),
        (with(tag("Extended", json!([]))), "has no part"),
        (with(element(tag("ContentTable", json!([])))), "the table is empty"),
        (only(item("010", tag("Dependent", case))), "has no selector"),
        (basic(item("010", always(element(unit("ContentRaw")))), no_uaps), "has no UAP"),
    ] {
        assert!(check(&spec(&text), &source(&text))[0].message().contains(cause), "{cause}");
    }
}

#[test]
fn other_json_is_not_a_spec() {
    for text in ["[]", r#"{"number": 23}"#] {
        assert!(error(text).contains("not a spec"));
    }
}

#[test]
fn limits_hold_in_json_too() {
    let nested = |depth: usize| {
        let wrap = |inner| {
            let case = json!({"path": [["S"]], "cases": [[[0], inner]], "default": tag("Explicit", Value::Null)});
            tag("Group", json!([tag("Item", item("A", tag("Dependent", case)))]))
        };
        with((1..depth).fold(element(unit("ContentRaw")), |inner, _| wrap(inner)))
    };
    assert_eq!(spec(&nested(limits::NESTING)).items.len(), 1);
    for (text, cause) in [
        (nested(limits::NESTING + 1), "structures are nested deeper"),
        ("[".repeat(100_000) + &"]".repeat(100_000), "JSON is nested deeper"),
        (format!("[{}0]", "0,".repeat(limits::JSON_VALUES)), "more values"),
        (
            with(quantity(tag("NumPow", json!({"base": 2, "exponent": 999_999_999})), json!([]))),
            "too large",
        ),
    ] {
        assert!(error(&text).contains(cause), "{}", error(&text));
    }
}
