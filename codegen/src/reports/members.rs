//! Sorts the members of a record into the fields of one report.

use asterix_spec::layout::Selector;

use super::demands::{Demands, OpenChoice};
use super::{Choice, Code, FieldType, ReportField, Source, Variant};
use crate::module::{Body, Field, Module, Tail, Type};
use crate::name::{Namespace, Words};

pub(super) struct Builder<'b> {
    module: &'b Module<'b>,
    demands: &'b Demands<'b>,
    types: &'b mut Namespace,
    choices: &'b mut Vec<Choice>,
    /// Each with its depth in the record. Of two with one name, the deeper one gains a number.
    fields: Vec<(usize, ReportField)>,
    /// How many of the fields that tell the type have their fixed value.
    fixed: usize,
}

type Members = Vec<(String, Source)>;

impl<'b> Builder<'b> {
    /// The report's fields, and the record's members in terms of them.
    pub(super) fn record(
        module: &'b Module<'b>,
        demands: &'b Demands<'b>,
        types: &'b mut Namespace,
        choices: &'b mut Vec<Choice>,
    ) -> Option<(Vec<ReportField>, Members)> {
        let mut builder = Self { module, demands, types, choices, fields: Vec::new(), fixed: 0 };
        let mut members = Vec::new();
        if module.names_uap() {
            let uap = ReportField { optional: true, ..plain("uap", FieldType::Uap) };
            members.push(("uap".to_owned(), Source::Field(builder.add("", uap))));
        }
        members.extend(builder.slots("", &module.root.items));
        if builder.fixed < demands.type_fields() {
            return None;
        }
        let (mut fields, mut names) = (builder.fields, Namespace::default());
        let mut by_depth: Vec<_> = fields.iter_mut().collect();
        by_depth.sort_by_key(|(depth, _)| *depth);
        by_depth.into_iter().for_each(|(_, field)| field.name = names.claim(&field.name));
        Some((fields.into_iter().map(|(_, field)| field).collect(), members))
    }

    fn add(&mut self, path: &str, field: ReportField) -> usize {
        self.fields.push((path.matches('/').count(), field));
        self.fields.len() - 1
    }

    /// The items of a record or a compound.
    fn slots(&mut self, parent: &str, items: &[Field]) -> Members {
        let mut sources: Vec<Option<Source>> = items.iter().map(|_| None).collect();
        for (index, item) in items.iter().enumerate() {
            if sources[index].is_some() {
                continue;
            }
            let Some((name, among)) = self.choice_of(index, parent, items, &sources) else {
                sources[index] = Some(self.member(parent, item, true));
                continue;
            };
            let field = self.choice(parent, name, among.iter().map(|&it| &items[it]).collect());
            for (variant, alternative) in among.into_iter().enumerate() {
                sources[alternative] = Some(Source::Alternative(field, variant));
            }
        }
        items.iter().map(|item| item.name.clone()).zip(sources.into_iter().flatten()).collect()
    }

    /// The choice that an item is in, if all its alternatives lie beside it and are in no other.
    fn choice_of(
        &self,
        index: usize,
        parent: &str,
        items: &[Field],
        sources: &[Option<Source>],
    ) -> Option<(Option<&'b str>, Vec<usize>)> {
        self.demands.choices.iter().find_map(|OpenChoice { name, paths }| {
            let is_among = |&at: &usize| {
                sources[at].is_none() && paths.contains(&path_of(parent, &items[at]).as_str())
            };
            let among: Vec<_> = (0..items.len()).filter(is_among).collect();
            (among.len() == paths.len() && among.contains(&index)).then_some((*name, among))
        })
    }

    fn choice(&mut self, parent: &str, name: Option<&str>, items: Vec<&Field>) -> usize {
        let mut names = Namespace::default();
        let variant = |item: &&Field| Variant {
            name: names.claim(&Words::of_mnemonic(&item.name).camel()),
            ty: item.ty.clone(),
            doc: item.doc.clone(),
        };
        let variants: Vec<_> = items.iter().map(variant).collect();
        let joined = items.iter().map(|item| item.name.as_str()).collect::<Vec<_>>().join("_or_");
        let words = name.map_or_else(|| Words::of_mnemonic(&joined), Words::of).or_after("choice");
        // Reports with the same alternatives share the enum.
        let known = self.choices.iter().position(|choice| choice.variants == variants);
        let index = known.unwrap_or(self.choices.len());
        if known.is_none() {
            self.choices.push(Choice { name: self.types.claim(&words.camel()), variants });
        }
        self.add(&path_of(parent, items[0]), plain(&words.snake(), FieldType::Choice(index)))
    }

    fn member(&mut self, parent: &str, member: &Field, optional: bool) -> Source {
        let path = path_of(parent, member);
        if let Some(codes) = self.codes(parent, &path, &member.ty) {
            self.fixed += 1;
            if self.fixed == 1 && codes.len() > 1 {
                self.add(&path, plain("kind", FieldType::Kind));
            }
            return Source::Fixed { codes, optional };
        }
        let is_required = self.demands.requires(&path);
        if optional && !is_required && self.demands.forbids(&path) {
            return Source::Forbidden;
        }
        let field = ReportField {
            is_argument: !member.spare,
            doc: (!member.spare).then(|| member.doc.clone()),
            leniency: self.demands.leniency(&path),
            ..plain(&member.name, FieldType::Value(member.ty.clone()))
        };
        self.keep(&path, field, optional, is_required)
    }

    /// A member that the report has, whole or by its members.
    fn keep(&mut self, path: &str, field: ReportField, optional: bool, required: bool) -> Source {
        if optional && !required {
            let field = ReportField { optional, is_argument: false, ..field };
            return Source::Field(self.add(path, field));
        }
        if let FieldType::Value(ty) = &field.ty
            && let Some(members) = self.open(path, ty)
        {
            return Source::Opened { ty: ty.clone(), members, optional };
        }
        let index = self.add(path, field);
        if optional { Source::Mandatory(index) } else { Source::Field(index) }
    }

    /// The members of a value, unless the table leaves them all as they are.
    fn open(&mut self, path: &str, ty: &Type) -> Option<Members> {
        let before = self.fields.len();
        let members: Members = match self.module.body(ty)? {
            Body::Compound { subitems, .. } => self.slots(path, subitems),
            Body::Fields { fields, tail, .. } => {
                let own = fields.iter().map(|it| (it.name.clone(), self.member(path, it, false)));
                let own: Vec<_> = own.collect();
                own.into_iter().chain(self.tail(path, tail)).collect()
            }
            _ => return None,
        };
        if members.iter().all(|(_, source)| matches!(source, Source::Field(_))) {
            self.fields.truncate(before);
            return None;
        }
        Some(members)
    }

    fn tail(&mut self, path: &str, tail: &Tail) -> Option<(String, Source)> {
        let (name, part) = match tail {
            Tail::NoFx => return None,
            Tail::Extent { name, part } => (name, part),
            Tail::UnknownExtents => {
                let name = "unknown_extents";
                let field =
                    ReportField { is_argument: false, ..plain(name, FieldType::UnknownExtents) };
                return Some((name.to_owned(), Source::Field(self.add(path, field))));
            }
        };
        let later = self.module.later_fields(tail);
        let is_required = later.iter().any(|(_, it)| self.demands.requires(&path_of(path, it)));
        let is_forbidden = (later.iter().filter(|(way, _)| way.len() == 1))
            .any(|(_, it)| self.demands.forbids(&path_of(path, it)));
        if is_forbidden && !is_required {
            return Some((name.clone(), Source::Forbidden));
        }
        let field = plain(name, FieldType::Value(Type::Defined(part.clone())));
        Some((name.clone(), self.keep(path, field, true, is_required)))
    }

    /// If the field tells the type of a record, its value in each kind of this type.
    fn codes(&self, parent: &str, path: &str, ty: &Type) -> Option<Vec<Code>> {
        let code = |(row, raw): (usize, u64)| {
            let mut code = Code { forms: Vec::new(), ty: ty.clone(), raw };
            while let Some(Body::Case { selectors, forms, .. }) = self.module.body(&code.ty) {
                let selected = |selector: &Selector| {
                    let path = match selector {
                        Selector::Sibling(names) => format!("{parent}/{}", names.join("/")),
                        Selector::Elsewhere(path) => path.clone(),
                    };
                    Some(self.demands.codes(&path)?[row])
                };
                let values = selectors.iter().map(selected).collect::<Option<Vec<_>>>()?;
                let form = forms.iter().find(|form| form.values == values).or(forms.last())?;
                code.forms.push((code.ty, form.variant.clone()));
                code.ty = form.ty.clone();
            }
            let is_table = matches!(
                self.module.body(&code.ty),
                Some(Body::Enum { .. } | Body::Newtype { .. })
            );
            (is_table || matches!(code.ty, Type::Int { .. } | Type::Hex { .. })).then_some(code)
        };
        let codes = self.demands.codes(path).filter(|codes| !codes.is_empty())?;
        codes.into_iter().enumerate().map(code).collect()
    }
}

fn plain(name: &str, ty: FieldType) -> ReportField {
    let is_argument = !matches!(ty, FieldType::Uap);
    ReportField {
        name: name.to_owned(),
        ty,
        optional: false,
        is_argument,
        doc: None,
        leniency: None,
    }
}

fn path_of(parent: &str, member: &Field) -> String {
    if parent.is_empty() { member.key.clone() } else { format!("{parent}/{}", member.key) }
}
