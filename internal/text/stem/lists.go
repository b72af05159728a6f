package stem

// These are the function words of each language: its articles and other determiners, pronouns, adpositions,
// conjunctions, auxiliary verbs and particles. They are compared loosely folded, so of two words that
// differ only in their accents one is enough. An apostrophe joins, so the commonest contractions are listed whole.
const (
	englishWords = `
		a an the this that these those each every either neither some any no all both few many much more most other
		another such
		i me my mine myself we us our ours ourselves you your yours yourself yourselves thou thee thy thine ye he him
		his himself she her hers herself it its itself they them their theirs themselves
		who whom whose which what whoever whatever whichever when where why how there here then
		about above across after against along among around at before behind below beneath beside between beyond by
		despite down during except for from in into of off on onto out over since through throughout till to toward
		towards under until unto up upon with within without
		and or but nor so yet if unless because although though while whether whereas as than
		be am is are was were been being have has had having hath do does did doth can cannot could may might must shall
		should will would ought
		not only also too very
		i'm i've i'd i'll we're we've we'd we'll you're you've you'd you'll he's he'd he'll she's she'd she'll it's
		it'll they're they've they'd they'll that's there's here's who's what's let's
		isn't aren't wasn't weren't haven't hasn't hadn't don't doesn't didn't can't couldn't mustn't shan't shouldn't
		won't wouldn't`

	frenchWords = `
		le la les un une des du de au aux ce cet cette ces chaque quelque quelques tout toute tous toutes aucun aucune
		même mêmes autre autres tel telle
		mon ma mes ton ta tes son sa ses notre nos votre vos leur leurs je me moi tu te toi il elle on nous vous ils
		elles se soi lui eux y en
		ceci cela ça celui celle ceux celles qui que quoi dont où quel quelle quels quelles lequel laquelle lesquels
		lesquelles rien
		à après avant avec chez contre dans depuis dès entre par parmi pendant pour sans selon sous sur vers
		et ou mais donc ni car si comme quand lorsque puisque parce quoique comment pourquoi ne pas plus très aussi ici
		là alors
		être suis es est sommes êtes sont étais était étions étiez étaient fut furent sera seront serait soit été avoir
		ai as a avons avez ont avais avait avions aviez avaient eut eu aura aurait ait ayant
		c'est c'était d'un d'une d'en d'être d'avoir j'ai j'avais j'en l'a l'on l'un l'une l'autre l'avait m'a n'a n'ai
		n'avait n'en n'est n'était n'y qu'à qu'elle qu'elles qu'en qu'il qu'ils qu'on qu'un qu'une s'en s'est s'était
		s'il jusqu'à`

	germanWords = `
		der die das des dem den ein eine einer eines einem einen kein keine keiner keines keinem keinen dies diese
		dieser dieses diesem diesen jene jener jenes jede jeder jedes jedem jeden alle aller alles allem allen
		ich mich mir du dich dir er ihn ihm sie ihr ihnen es wir uns euch sich man selbst etwas nichts
		mein meine meiner meines meinem meinen dein deine deiner deines deinem deinen sein seine seiner seines seinem
		seinen ihre ihrer ihres ihrem ihren unser unsere unserer unserem unseren euer eure
		wer wen wem was welche welcher welches welchem welchen dessen deren denen wo wie wann warum da hier dort dann
		ab an am auf aus bei beim bis durch für gegen hinter in im ins mit nach neben ohne seit über um unter von vom
		vor während wegen zu zum zur zwischen
		und oder aber sondern denn doch dass weil wenn als ob obwohl damit so nicht auch nur noch sehr
		bin bist ist sind seid war waren wäre sei gewesen haben habe hast hat habt hatte hatten werden werde wirst wird
		wurde wurden worden
		kann können konnte muss müssen musste soll sollen sollte will wollen wollte darf mag`

	spanishWords = `
		el la lo los las un una unos unas al del este esta esto estos estas ese esa eso esos esas aquel aquella aquello
		aquellos aquellas
		cada todo toda todos todas otro otra otros otras algún alguno alguna algunos algunas ningún ninguno ninguna algo
		nada alguien nadie
		yo me mi mis conmigo tú te ti tus ella ello ellos ellas le les se su sus nos nosotros nosotras os vos vosotros
		vosotras usted ustedes nuestro nuestra nuestros nuestras vuestro vuestra vuestros vuestras mío mía tuyo tuya
		suyo suya
		que quien quienes cual cuales cuyo cuya cuanto donde cuando como aquí allí así
		a ante con contra de desde durante en entre hacia hasta para por según sin sobre tras
		y e o u ni pero sino aunque porque pues si mientras no ya más menos muy tan también
		ser soy eres es somos sois son era eran fue fueron sea será sería sido estar estoy estamos están estaba estaban
		haber he has ha hemos habéis han hay había habían hubo haya`

	italianWords = `
		il lo la i gli le un uno una questo questa questi queste quel quello quella quei quegli quelli quelle ogni
		qualche tutto tutta tutti tutte altro altra altri altre
		io me mi tu te ti egli lui lei esso essa essi esse noi ci voi vi loro si sé ne li ciò mio mia miei mie tuo tua
		tuoi tue suo sua suoi sue nostro nostra nostri nostre vostro vostra vostri vostre
		che chi cui quale quali quanto dove quando come qui così
		a ad di da in con su per tra fra senza sopra sotto contro dopo verso al allo alla ai agli alle del dello della
		dei degli delle dal dallo dalla dai dagli dalle nel nello nella nei negli nelle sul sullo sulla sui sugli sulle
		col
		e ed o ma se perché poiché mentre però dunque anche non più già molto
		essere sono sei siamo siete ero era erano fu furono sia sarà sarebbe avere ho hai ha abbiamo avete hanno avevo
		aveva avevano ebbe abbia avuto c'è c'era d'un d'una l'ha l'ho`

	portugueseWords = `
		o a os as um uma uns umas este esta isto estes estas esse essa isso esses essas aquele aquela aquilo aqueles
		aquelas cada todo toda todos todas tudo outro outra outros outras algum alguma nenhum nenhuma nada
		eu me mim comigo tu te ti ele ela eles elas se si lhe lhes nós vós você vocês meu minha meus minhas teu tua teus
		tuas seu sua seus suas nosso nossa nossos nossas vosso vossa
		que quem qual quais cujo cuja quanto onde quando como aqui ali assim
		ante após até com contra de desde em entre para por sem sob sobre ao aos do da dos das no na nas num numa pelo
		pela pelos pelas dele dela deles delas deste desta desse dessa disso neste nesta nesse nessa
		e ou mas nem porque pois porém embora enquanto não já mais menos muito tão também
		ser sou és somos são era eram foi foram seja será seria sido estar estou estamos estão estava estavam ter tenho
		tem temos tinha tinham haver há havia houve`

	dutchWords = `
		de het een der des den deze die dit dat elk elke ieder iedere alle alles geen enige sommige
		ik mij me mijn jij je jou jouw u uw gij hij hem zijn zij ze haar wij we ons onze jullie hen hun zich zelf men
		iets niets iemand niemand
		wie wat welk welke waar wanneer waarom hoe er hier daar dan toen
		aan achter bij boven door in met na naar naast om onder op over sinds te tegen ten ter tijdens tot tussen uit
		van voor zonder
		en of maar want dus doch noch als omdat hoewel terwijl zodat indien zo niet ook nog al zeer
		ben bent is was waren geweest hebben heb hebt heeft had hadden gehad worden word wordt werd werden zal zult
		zullen zou zouden kan kunt kunnen kon konden moet moeten moest mag mogen wil willen wilde`

	swedishWords = `
		en ett den det de denna detta dessa varje all allt alla någon något några ingen inget inga annan annat andra
		sådan
		jag mig min mitt mina du dig din ditt dina han honom hans hon henne hennes dess vi oss vår vårt våra ni er ert
		era dem deras sig sin sitt sina man själv
		som vem vad vilken vilket vilka vars när hur varför här där då
		av bakom efter från för före genom hos i inom med mellan mot om på sedan till under upp ur ut utan vid åt över
		och eller men samt att eftersom fast medan än så ty inte icke ej också även bara ju nog mycket
		vara är var varit ha har hade haft bli blir blev blivit ska skall skulle kan kunde kunna må måste vill ville`

	danishWords = `
		en et den det de denne dette disse hver al alt alle nogen noget nogle ingen intet anden andet andre sådan
		jeg mig min mit mine du dig din dit dine han ham hans hun hende hendes dens dets vi os vor vores jer jeres dem
		deres sig sin sit sine man selv
		som der hvem hvad hvilken hvilket hvilke hvis hvor hvornår hvordan hvorfor her da når
		ad af bag efter for fra før gennem hos i ind med mellem mod ned om op over på siden til ud uden under ved
		og eller men samt at fordi skønt mens end så thi ikke også kun jo nok meget
		være er var været have har havde haft blive bliver blev blevet skal skulle kan kunne må måtte vil ville`

	norwegianWords = `
		en ei et ein eit den det de dei denne dette disse hver all alt alle noen noe ingen intet annen annet andre slik
		jeg eg meg min mitt mine du deg din ditt dine han ham hans hun ho henne hennes dens dets vi oss vår vårt våre
		dere deres dem seg sin sitt sine man selv
		som der hvem hva kva hvilken hvilket hvilke hvis hvor hvordan hvorfor her da når
		av bak etter for fra frå før gjennom hos i inn med mellom mot ned om opp over på siden til ut uten under ved
		og eller men samt at å fordi mens enn så ikke ikkje også bare jo nok
		være er var vært ha har hadde hatt bli blir ble blitt skal skulle kan kunne må måtte vil ville`

	finnishWords = `
		minä minun minua minut minulla minulle minusta sinä sinun sinua sinut sinulla sinulle hän hänen häntä hänet
		hänellä hänelle hänestä
		me meidän meitä meidät meillä meille te teidän teitä teidät teillä teille he heidän heitä heidät heillä heille
		itse
		se sen sitä siinä siitä siihen sillä sille ne niiden niitä niissä niistä tämä tämän tätä tässä tästä tähän nämä
		näiden näitä tuo tuon tuota nuo
		joka jonka jota jossa josta johon jolla jotka joiden joita mikä minkä mitä missä mistä mihin kuka kenen ketä
		miksi miten milloin kaikki jokin joku jotain mitään kukaan
		alla ennen ilman jälkeen kanssa kautta kohti luona mukaan vastaan yli
		ja sekä tai vai eli mutta vaan että jotta koska kun jos vaikka kuin niin näin myös vain jo vielä sitten siellä
		täällä
		en et ei emme ette eivät eikä olla olen olet on olemme olette ovat ole olin olit oli olimme olitte olivat ollut
		olleet olisi`

	hungarianWords = `
		a az egy ez ezt azt ezek azok ennek annak ebben abban erre arra ezzel azzal ilyen olyan minden más valami valaki
		semmi senki
		én engem nekem velem te téged neked ő őt neki vele mi minket nekünk ti titeket nektek ők őket nekik maga magát
		ön
		aki akik akit ami amit amely amelyek amelyet mely ki kit mit melyik hol ahol mikor amikor miért hogyan itt ott
		így úgy akkor
		alatt által belül előtt ellen felé felett helyett között mellett miatt mögött nélkül óta szerint után át be el
		fel le meg
		és s vagy de hanem pedig hogy mert ha mint bár míg tehát azonban is sem se nem ne csak már még nagyon
		van vagyok vagyunk vagytok vannak volt voltam voltak volna lesz lett lenne lenni nincs fog kell`

	romanianWords = `
		un o unui unei unor niște cel cea cei cele al a ai ale acest această acești aceste acesta aceasta acestea acel
		acea acela aceea asta fiecare tot toată toți toate alt altă alți alte
		eu mă mie îmi mine tu te ție îți tine el îl lui îi ea ei noi ne nouă voi vă vouă ele le lor se sine își meu mea
		mei mele tău ta tăi tale său sa săi sale nostru noastră noștri noastre vostru voastră
		care cine ce cui cât unde când cum aici acolo așa atunci ceva nimic nimeni
		asupra către cu de despre din dintre după fără în între la lângă până pe pentru peste prin spre sub
		și sau ori dar iar însă ci nici că dacă deși deci deoarece decât nu mai doar foarte
		fi fie sunt ești este e suntem sunteți era erau fost fiind avea am are avem aveți au ați avut ar vor`

	turkishWords = `
		bir bu şu o bunu şunu onu buna ona bunun onun bunda onda bundan ondan bunlar şunlar onlar bunları onları onlara
		onların her bazı bütün tüm hiç hiçbir birkaç başka diğer
		ben beni bana benim bende benden sen seni sana senin sende senden biz bizi bize bizim bizden siz sizi size sizin
		sizden kendi kendisi kendini kendine biri
		kim kimi kime ne neden niçin nasıl nerede hangi burada orada böyle şöyle öyle
		ile için gibi kadar göre karşı önce sonra beri dolayı rağmen üzere
		ve veya ya yahut ama fakat ancak çünkü eğer ki de da dahi hem ise diye yani mi mu değil bile daha en çok
		idi imiş iken olan olarak oldu olduğu olduğunu olup olur var yok`

	irishWords = `
		an na seo sin siúd úd gach aon uile eile
		mé tú sé sí é í muid sinn sibh siad iad mise tusa seisean sise féin mo do a ár bhur
		cé cad céard cá conas cathain anseo ansin
		ag ar as chuig chun de faoi gan go i idir ionsar le ó roimh thar trí um sa san sna den don leis
		agam agat aige aici againn agaibh acu orm ort air uirthi orainn oraibh orthu liom leat léi linn libh leo dom
		duit di dúinn daoibh dóibh ann inti iontu uaim uait uaidh uaithi uathu ina lena
		agus nó ach má dá mar nuair óir ní níor nach nár gur
		is ba tá atá níl bhfuil bhí raibh beidh bheidh bheadh bheith bíonn`

	russianWords = `
		я меня мне мной ты тебя тебе тобой он его него ему нему им ним нём она её неё ей ней ею оно мы нас нам нами вы
		вас вам вами они их них ими ними себя себе собой
		мой моя моё моего моей моих твой твоя твоё наш наша наше наши ваш ваша ваше ваши свой своя своё своего своей
		своему своим своих свою своём
		этот эта это эти этого этой этому этим этом эту этих тот та то те того той тому тем том ту тех такой такая такое
		такие весь вся всё всего всей всем всех всю сам сама само сами каждый
		кто кого кому что чего чему чем какой какая какие чей который которая которое которые которого которой котором
		которую которых которым где куда когда как почему зачем здесь тут там тогда так ничего никто
		без в во для до за из к ко между на над о об от перед по под после при про с со у через
		и а но или да если чтобы потому хотя ибо не ни нет бы ли же ведь вот даже лишь только уже ещё тоже также очень
		быть был была было были есть буду будет будут`

	arabicWords = `
		أنا نحن أنت أنتم أنتما أنتن هو هي هما هم هن هذا هذه هذان هاتان هؤلاء ذلك تلك أولئك هنا هناك
		الذي التي اللذان اللتان الذين اللاتي ما ماذا من متى أين كيف كم أي هل لماذا كل بعض غير
		في إلى على عن مع حتى منذ بين عند لدى قبل بعد فوق تحت دون حول خلال نحو
		له لها لهم لي لك لنا به بها بهم فيه فيها فيهم منه منها منهم عليه عليها عليهم إليه إليها عنه عنها معه
		و أو أم ثم بل لكن أن إن أنه أنها لأن كأن إذا إذ لو لولا كي كما لما بما مما حيث إلا أما يا
		لا لم لن ليس ليست قد لقد سوف أيضا كان كانت كانوا يكون تكون
		وهو وهي وهذا وفي ومن وعلى وما ولا ولم وقد وكان وإن ولكن فإن فلا فقد فلما`

	tamilWords = `
		நான் என் என்னை எனக்கு எனது நாம் நம் நமக்கு நமது நாங்கள் எங்கள் நீ உன் உன்னை உனக்கு நீங்கள் உங்கள்
		அவன் அவள் அவர் அவர்கள் அவனை அவளை அவரை அவரது இவன் இவள் இவர் இவர்கள் தான் தன் தனது தம்
		அது இது அவை இவை அதை இதை அதன் இதன் அதில் இதில் அதற்கு இதற்கு அந்த இந்த எந்த ஒரு ஓர் சில பல எல்லா எல்லாம் ஒவ்வொரு
		மற்ற
		யார் எது என்ன ஏன் எப்படி எங்கே எப்போது அங்கே இங்கே அங்கு இங்கு அப்படி இப்படி அப்போது
		மேல் கீழ் மீது முன் பின் பிறகு வரை உடன் இருந்து பற்றி போல போன்ற மூலம் விட போது
		மற்றும் அல்லது ஆனால் எனவே ஆகவே ஏனெனில் என்று என என்ற என்பது என்னும் ஆகிய மேலும் மட்டும் கூட மிக மிகவும்
		இல்லை அல்ல உண்டு உள்ள உள்ளது உள்ளன இருந்த இருந்தது இருக்கும் இருக்கிறது ஆகும் வேண்டும்`
)
