import java.math.BigDecimal;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.SelectionApi;
import org.openapitools.client.api.SizingApi;
import org.openapitools.client.model.*;

public class Size {
    static Quantity of(double value, String unit) {
        return new Quantity().value(BigDecimal.valueOf(value)).unit(unit);
    }

    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient().setBasePath(arguments[0]).setReadTimeout(60_000);
        Fluid water = new Fluid().phase(Fluid.PhaseEnum.LIQUID).specificGravity(BigDecimal.ONE);
        Sizing sized = new SizingApi(client).findCv(new CvRequest()
            .fluid(water).valve(new Valve()).flow(of(200, "gpm")).pressureDrop(of(2.5, "psi")));
        System.out.println(sized.getCv());

        String later = sized.toJson().replace("\"phase\":", "\"added\":{},\"phase\":");
        System.out.println(Sizing.fromJson("{\"added\":1," + later.substring(1)).getCv());

        SelectionApi selection = new SelectionApi(client);
        ModelCase duty = new ModelCase().flow(of(200, "gpm")).pressureDrop(of(20, "psi"));
        SelectRequest request = new SelectRequest().fluid(water).addCasesItem(duty);
        System.out.println(selection.selectValve(request).getSelected().getModel());
        System.out.println(selection.getCatalog().getCatalog().size());
        System.exit(0);
    }
}
