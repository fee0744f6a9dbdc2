//! Primitives, pieces and proximities as they are printed.

use luroth_cad::{FloatEquation, ImplicitPiece, Primitive, Proximity, Recognition};
use serde_json::{Value, json};

use crate::output::Answer;

pub(crate) fn equation_json(equation: &FloatEquation) -> Value {
    let terms: Value = equation.terms().map(|term| json!(term)).collect();
    let mut fields =
        json!({ "degree": equation.degree(), "origin": equation.origin(), "scale": equation.scale() });
    fields["terms"] = terms;
    fields
}

impl Answer for Option<Recognition> {
    fn json(&self) -> Value {
        let Some(found) = self else { return json!({ "kind": null }) };
        let primitive = found.primitive();
        let mut fields =
            json!({ "kind": primitive.kind(), "deviation": found.deviation(), "origin": primitive.origin() });
        primitive.axis().into_iter().for_each(|axis| fields["axis"] = json!(axis));
        primitive.radius().into_iter().for_each(|radius| fields["radius"] = radius.into());
        primitive.minor_radius().into_iter().for_each(|radius| fields["minor_radius"] = radius.into());
        match *primitive {
            Primitive::Ellipse { major_axis, .. } => fields["major_axis"] = json!(major_axis),
            Primitive::Cone { half_angle, .. } => fields["half_angle"] = half_angle.into(),
            _ => {}
        }
        fields
    }

    fn text(&self) -> String {
        self.map_or("no primitive is found within the tolerance\n".to_owned(), |found| format!("{found}\n"))
    }
}

impl Answer for Vec<ImplicitPiece> {
    fn json(&self) -> Value {
        let piece = |piece: &ImplicitPiece| {
            let mut fields = equation_json(piece.equation());
            (fields["domain"], fields["deviation"]) = (json!(piece.domain()), piece.deviation().into());
            fields
        };
        Value::from_iter([("pieces", self.iter().map(piece).collect::<Value>())])
    }

    fn text(&self) -> String {
        self.iter().map(|piece| format!("{piece}\n")).collect()
    }
}

impl Answer for Proximity {
    fn json(&self) -> Value {
        match self.deviation() {
            Some(deviation) => json!({ "within": true, "deviation": deviation }),
            None => {
                json!({ "within": false, "point": self.far_point(), "parameters": self.far_parameters() })
            }
        }
    }

    fn text(&self) -> String {
        format!("{self}\n")
    }
}
