import com.itextpdf.text.Rectangle;
import com.itextpdf.text.pdf.*;
import com.itextpdf.text.pdf.security.*;
import java.io.*;
import java.security.*;

/** Signs as token programs built on iText 5 do. Arguments: the key file, its password, then IN OUT WAY for each PDF. */
public class Countersign {
    public static void main(String[] args) throws Exception {
        Security.addProvider(new org.bouncycastle.jce.provider.BouncyCastleProvider());
        KeyStore store = KeyStore.getInstance(new File(args[0]), args[1].toCharArray());
        String alias = store.aliases().nextElement();
        PrivateKey key = (PrivateKey) store.getKey(alias, args[1].toCharArray());
        for (int at = 2; at < args.length; at += 3) {
            String way = args[at + 2];
            PdfReader reader = new PdfReader(args[at]);
            PdfStamper stamper = PdfStamper.createSignature(reader, new FileOutputStream(args[at + 1]), '\0', null, true);
            PdfSignatureAppearance look = stamper.getSignatureAppearance();
            if (!way.equals("invisible")) {
                look.setVisibleSignature(new Rectangle(350, 60, 550, 140), 1, "Director");
            }
            if (way.equals("painted")) {
                stamper.getOverContent(1).rectangle(50, 700, 200, 80);
                stamper.getOverContent(1).fill();
            }
            MakeSignature.signDetached(look, new BouncyCastleDigest(), new PrivateKeySignature(key, "SHA-256", "BC"),
                store.getCertificateChain(alias), null, null, null, 0, MakeSignature.CryptoStandard.CMS);
        }
    }
}
