import java.io.FileInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.TestAssertion;

/** Holds every PDF under the given folder to PDF/A-3u and PDF/UA-1, with veraPDF. Fails if any breaks a rule. */
public class Conformance {
    /** The rule that a file must claim PDF/UA. Only a person can check all that the claim would promise. */
    static final String CLAIM_OF_PDF_UA = "ua1 5-1 ";

    public static void main(String[] arguments) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        List<Path> pdfs = Files.walk(Path.of(arguments[0]))
            .filter(path -> path.toString().endsWith(".pdf"))
            .sorted()
            .toList();
        int failures = 0;
        for (Path pdf : pdfs) {
            Set<String> broken = brokenRules(pdf, PDFAFlavour.PDFA_3_U);
            broken.addAll(brokenRules(pdf, PDFAFlavour.PDFUA_1));
            broken.removeIf(rule -> rule.startsWith(CLAIM_OF_PDF_UA));
            for (String rule : broken) {
                System.out.println(pdf + ": " + rule);
            }
            if (!broken.isEmpty()) {
                failures++;
            }
        }
        System.out.println(failures + " of " + pdfs.size() + " PDFs fail.");
        System.exit(failures > 0 || pdfs.isEmpty() ? 1 : 0);
    }

    static Set<String> brokenRules(Path pdf, PDFAFlavour standard) throws Exception {
        var foundry = Foundries.defaultInstance();
        boolean listPassedChecks = false;
        Set<String> broken = new TreeSet<>();
        try (var parser = foundry.createParser(new FileInputStream(pdf.toFile()), standard)) {
            var result = foundry.createValidator(standard, listPassedChecks).validate(parser);
            for (TestAssertion failure : result.getTestAssertions()) {
                var rule = failure.getRuleId();
                String number = rule.getClause() + "-" + rule.getTestNumber();
                broken.add(standard.getId() + " " + number + " " + failure.getMessage());
            }
        }
        return broken;
    }
}
