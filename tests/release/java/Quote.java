import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.QuotationsApi;
import org.openapitools.client.model.*;

public class Quote {
    static Line line(String tag, String fluid) {
        LineCase duty = new LineCase().flow(Size.of(45, "m3/h"))
            .inletPressure(Size.of(6.7, "barg")).pressureDrop(Size.of(1.6, "bar"));
        return new Line().tag(tag).fluid(new Fluid().name(fluid)).addCasesItem(duty);
    }

    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient().setBasePath(arguments[0]).setReadTimeout(600_000);
        QuotationsApi quotations = new QuotationsApi(client);
        CatalogEntry entry = new CatalogEntry().model("GX").style("globe").size(Size.of(65, "DN"))
            .ratedKv(new BigDecimal("63")).price(new BigDecimal("1243.1"));
        Enquiry enquiry = new Enquiry().currency("EUR").addCatalogItem(entry)
            .addLinesItem(line("FV-1", "water").quantity(new BigDecimal("3")))
            .addLinesItem(line("FV-2", "water").addRemarksItem("Bellows seal"))
            .addLinesItem(line("FV-3", "unobtainium"));

        Quotation quotation = quotations.quoteValves(enquiry);
        for (QuotedLine line : quotation.getLines()) {
            System.out.print(line.getVerdict() + " ");
        }
        System.out.println(quotation.getTotalPrice() + " " + quotation.getCurrency());

        Files.move(quotations.quoteValvesXlsx(enquiry).toPath(), Path.of("quote.xlsx"));
        Files.move(quotations.quoteValvesPdf(enquiry).toPath(), Path.of("quote.pdf"));
        System.exit(0);
    }
}
