package umwelt.figure.drawing;

import com.lowagie.text.pdf.BaseFont;
import com.lowagie.text.pdf.DefaultFontMapper;
import com.lowagie.text.pdf.FontMapper;
import com.lowagie.text.pdf.PdfGraphics2D;
import com.lowagie.text.pdf.PdfWriter;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import umwelt.figure.Figure;
import umwelt.figure.WorldFigure;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * Writes a figure in the format that a file's extension names. In SVG and PDF its text stays text.
 */
public final class FigureFile {
  private static final List<String> FORMATS = List.of("svg", "png", "pdf", "gif");

  private final Typeface typeface;
  private final Consumer<Graphics2D> drawing;
  private final FigureSize size;

  private FigureFile(String text, FigureSize size, Function<Font, Consumer<Graphics2D>> painter)
      throws IOException {
    this.size = size;
    typeface = Typeface.forText(text);
    drawing = painter.apply(typeface.font());
  }

  /** The extension, in lower case. */
  public static String format(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return FORMATS.stream()
        .filter(format -> name.endsWith("." + format))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--out "
                        + file
                        + ": the name must end in .svg, .png, .pdf or, for an animation, .gif"));
  }

  public static void write(Figure figure, FigureSize size, Path file, Consumer<String> notes)
      throws IOException {
    write(
        figure.text(),
        size,
        file,
        notes,
        font ->
            graphics ->
                Charts.of(figure, font, size.width())
                    .draw(graphics, new Rectangle2D.Double(0, 0, size.width(), size.height())));
  }

  /** Its panels side by side, or in a GIF file one after another. */
  public static void write(
      WorldFigure figure, FigureSize size, int rate, Path file, Consumer<String> notes)
      throws IOException {
    if (format(file).equals("gif")) {
      System.setProperty("java.awt.headless", "true");
      WorldPainter painter = new WorldPainter(figure, Typeface.forText(figure.text()).font(), size);
      save(file, Animation.gif(figure, painter, size, rate));
    } else {
      write(
          figure.text(),
          size,
          file,
          notes,
          font ->
              graphics -> new WorldPainter(figure, font, size).paint(graphics, figure.panels()));
    }
  }

  private static void write(
      String text,
      FigureSize size,
      Path file,
      Consumer<String> notes,
      Function<Font, Consumer<Graphics2D>> painter)
      throws IOException {
    System.setProperty("java.awt.headless", "true");
    // Otherwise turned text reaches the file as shapes.
    org.jfree.chart.text.TextUtils.setUseDrawRotatedStringWorkaround(false);
    org.jfree.chart.text.TextUtils.setDrawStringsWithFontAttributes(false);
    FigureFile drawn = new FigureFile(text, size, painter);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    switch (format(file)) {
      case "svg" -> drawn.svg(bytes);
      case "png" -> drawn.png(bytes);
      default -> drawn.pdf(bytes);
    }
    if (drawn.typeface.embedded() == null && !format(file).equals("svg")) {
      notes.accept(
          drawn.typeface.font().canDisplayUpTo(text) >= 0
              ? "some letters are in no font of this machine, so they are drawn as boxes. Install a font that has them, or write SVG"
              : "some letters are not in the bundled font, so this machine's fonts draw all the text, as shapes. In SVG it stays text");
    }
    save(file, bytes.toByteArray());
  }

  private static void save(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    Files.write(file, bytes);
  }

  private void svg(OutputStream out) throws IOException {
    SVGGeneratorContext context;
    try {
      context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
    } catch (ParserConfigurationException unexpected) {
      throw new IOException(unexpected);
    }
    context.setComment(null);
    context.setPrecision(2);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    drawing.accept(graphics);
    Element root = graphics.getRoot();
    String width = Numbers.brief(size.width(), 6);
    String height = Numbers.brief(size.height(), 6);
    root.setAttribute("width", width + "pt");
    root.setAttribute("height", height + "pt");
    root.setAttribute("viewBox", "0 0 " + width + " " + height);
    root.setAttribute("font-family", "Arial, Helvetica, 'Liberation Sans', sans-serif");
    NodeList elements = root.getElementsByTagName("*");
    for (int i = 0; i < elements.getLength(); i++) {
      ((Element) elements.item(i)).removeAttribute("font-family");
    }
    // Batik's own writer adds a DOCTYPE, which makes XML parsers look for a file on the web.
    try {
      Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
      writer.setOutputProperty(OutputKeys.INDENT, "yes");
      writer.transform(new DOMSource(root), new StreamResult(out));
    } catch (TransformerException unexpected) {
      throw new IOException(unexpected);
    }
  }

  private void png(OutputStream out) throws IOException {
    BufferedImage image = size.blankImage();
    Graphics2D graphics = image.createGraphics();
    graphics.scale(image.getWidth() / size.width(), image.getHeight() / size.height());
    drawing.accept(graphics);
    graphics.dispose();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    IIOMetadata metadata =
        writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), null);
    IIOMetadataNode density = new IIOMetadataNode("pHYs");
    String perMetre = Long.toString(Math.round(size.dpi() / 0.0254));
    density.setAttribute("pixelsPerUnitXAxis", perMetre);
    density.setAttribute("pixelsPerUnitYAxis", perMetre);
    density.setAttribute("unitSpecifier", "meter");
    IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
    root.appendChild(density);
    metadata.mergeTree(metadata.getNativeMetadataFormatName(), root);
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      writer.setOutput(stream);
      writer.write(new IIOImage(image, null, metadata));
    } finally {
      writer.dispose();
    }
  }

  private void pdf(OutputStream out) {
    float width = (float) size.width();
    float height = (float) size.height();
    BaseFont embedded = typeface.embedded();
    FontMapper fonts =
        new DefaultFontMapper() {
          @Override
          public BaseFont awtToPdf(Font font) {
            return embedded == null ? super.awtToPdf(font) : embedded;
          }
        };
    try (com.lowagie.text.Document document =
        new com.lowagie.text.Document(new com.lowagie.text.Rectangle(width, height))) {
      PdfWriter writer = PdfWriter.getInstance(document, out);
      document.open();
      Graphics2D graphics =
          new PdfGraphics2D(
              writer.getDirectContent(), width, height, fonts, embedded == null, false, 0);
      drawing.accept(graphics);
      graphics.dispose();
    }
  }
}
