package sheet

import (
	"slices"
	"strings"
)

// The keys that a column can be mapped to.
const (
	keyName, keyID, keyJob, keySequence     = "name", "id", "job", "sequence"
	keyDuration, keyUnit, keyMilestone      = "duration", "unit", "milestone"
	keySetup, keyQuantity, keyPerPiece      = "setup", "quantity", "perPiece"
	keyOptimistic, keyPessimistic           = "optimistic", "pessimistic"
	keyRisk, keyChance, keyAdds, keyFactor  = "risk", "chance", "adds", "factor"
	keyEvery, keyLasts                      = "every", "lasts"
	keyUses, keyResource, keyMachines       = "uses", "resource", "machines"
	keyFamily, keyChangeovers, keyStage     = "family", "changeovers", "stage"
	keyAfter, keyBefore, keyLag, keyType    = "after", "before", "lag", "type"
	keyLevel, keyWBS, keyParent             = "level", "wbs", "parent"
	keyRelease, keyDeadline, keyDue         = "release", "deadline", "due"
	keyWeight, keyComplete, keyRemaining    = "weight", "complete", "remaining"
	keyStart, keyFinish                     = "start", "finish"
	keyActualStart, keyActualEnd, keyIgnore = "actualStart", "actualEnd", "ignore"
)

// The guess tells people from machines, as a task may have one of each. Both become keyUses.
const people = "people"

// meaning is a key, with the headings that stand for it, the plainest first.
type meaning struct {
	key string
	// first has those that version 1 knew. Where they apply, they keep their rank, so that its sheets keep their names.
	first, more string
}

func meanings() []meaning {
	return []meaning{
		{keyJob, "job jobname jobid jobno jobnumber order orderid orderno workorder product project part batch",
			"jobnr ordernumber ordernr workorderno workordernumber productionorder partno partnumber lot wo auftrag auftragsnr auftragsnummer fertigungsauftrag " +
				"produkt projekt commande ordre ordredefabrication of produit projet pedido orden ordendetrabajo trabajo producto proyecto ordem ordemdeproducao produto projeto lote"},
		{keyName, "task taskname taskid operation operationname op activity activityname step name id",
			"tasks activities title tasktitle vorgangsname vorgang aufgabe aufgabenname aktivitat tatigkeit arbeitspaket arbeitsgang arbeitsschritt nomdelatache tache activite nom " +
				"nombredetarea nombredelatarea tarea actividad nombre operacion nomedatarefa tarefa atividade nome operacao workpackage workitem summary taskdescription " +
				"activitydescription description item bezeichnung beschreibung libelle designation intitule descripcion descricao titel titre titulo"},
		{keyID, "", "id taskid activityid activitycode taskno tasknumber tasknr activityno activitynumber taskcode no nr number num n ref code key issuekey uid uniqueid " +
			"row rowno line sno srno slno pos nummer vorgangsnr vorgangsnummer kennung identifiant numero codigo"},
		{keySequence, "", "sequence seq seqno sequenceno sequencenumber operationno operationnumber operationnr operationseq operationsequence opno opnr opnum opseq opnumber " +
			"stepno stepnumber routingstep operationid opid operation op oper step position order reihenfolge folge arbeitsgangnr arbeitsgang avo vorgangsnr vorgang schritt " +
			"etape phase ordre secuencia paso orden operacion sequencia etapa passo ordem operacao"},
		{keyDuration, "duration dur processingtime proctime time length runtime hours minutes days",
			"durations weeks hrs mins mostlikely mostlikelytime mostlikelyduration mostlikelyestimate likely mostprobable realistic tm expectedtime expectedduration normaltime " +
				"originalduration plannedduration estimatedduration estduration estimatedtime estimate estimated est timerequired activitytime tasktime processtime operationtime " +
				"workdays workingdays dauer bearbeitungszeit zeit stunden tage wochen minuten wahrscheinlich wahrscheinlichste duree temps heures jours semaines probable plusprobable " +
				"duracion tiempo horas dias semanas minutos masprobable duracao tempo maisprovavel provavel"},
		{keyOptimistic, "", "optimistic bestcase best optimistisch optimiste optimista otimista"},
		{keyPessimistic, "", "pessimistic worstcase worst pessimistisch pessimiste pesimista pessimista"},
		{keyRisk, "", "risk risks riskname riskevent threat risiko risque riesgo risco"},
		{keyChance, "", "chance probability likelihood prob riskchance riskprobability wahrscheinlichkeit eintrittswahrscheinlichkeit probabilite probabilidad probabilidade"},
		{keyAdds, "", "adds riskadds impact riskimpact scheduleimpact delay riskdelay extra extratime auswirkung verzogerung verzug retard retraso atraso impacto"},
		{keyFactor, "", "factor riskfactor multiplier faktor facteur fator"},
		{keyEvery, "", "mtbf every failsevery failureevery failuresevery timebetweenfailures meantimebetweenfailures ausfallabstand"},
		{keyLasts, "", "mttr lasts failurelasts failureslast repairtime timetorepair meantimetorepair reparaturzeit tempsdereparation tiempodereparacion tempodereparo"},
		{keyUnit, "", "unit units timeunit durationunit einheit zeiteinheit unite unidad unidade"},
		{keyMilestone, "", "milestone ismilestone meilenstein jalon hito marco"},
		{keySetup, "", "setup setuptime settingtime preptime rustzeit rusten ruestzeit reglage tempsdereglage preparacion tiempodepreparacion preparacao tempodesetup tempodepreparacao"},
		{keyQuantity, "", "quantity qty orderqty orderquantity lotsize batchsize pieces pcs units menge stuckzahl stueckzahl losgrosse anzahl quantite qte cantidad quantidade qtd"},
		{keyPerPiece, "", "cycletime cycle unittime piecetime stuckzeit stueckzeit taktzeit zykluszeit tempsunitaire tempsdecycle tiempounitario tiempodeciclo tempounitario tempodeciclo"},
		{keyUses, "machine machinename machineid machineno resource resourcename workcentre workcenter workstation station equipment",
			"machinenumber line productionline maschine arbeitsplatz anlage linie ressource poste postedetravail postedecharge ligne maquina centrodetrabajo linea equipamento " +
				"centrodetrabalho linha recurso"},
		{people, "", "resourcenames resources assignedto assignee assignees assigned assignedresources who person people staff worker workers operator crew team employee " +
			"technician engineer trade contractor subcontractor owner taskowner responsible responsibility ressourcennamen ressourcen mitarbeiter bearbeiter zugewiesenan " +
			"verantwortlich verantwortlicher zustandig nomsressources nomsdesressources ressources assignea affectea attribuea equipe operateur responsable nombresdelosrecursos " +
			"nombresderecursos recursos asignadoa encargado equipo operario nomesdosrecursos nomesderecursos atribuidoa operador responsavel"},
		{keyMachines, "", "machines alternatives"},
		{keyFamily, "", "family productfamily setupfamily setupgroup productgroup colour color material recipe tool producttype type product familie produktfamilie rustgruppe " +
			"farbe famille couleur familia cor"},
		{keyChangeovers, "", "changeover changeovers changeovertime umrustzeit umrusten umrustung wechselzeit changement changementdeserie tempsdechangement cambio " +
			"tiempodecambio troca tempodetroca"},
		{keyAfter, "after predecessors predecessor preds dependson depends dependencies follows",
			"pred dependency precededby blockedby waitsfor waitfor startsafter startafter comesafter nach apres despuesde depoisde apos"},
		{keyBefore, "", "succ succs precedes followedby"},
		{keyLag, "", "lag lagtime zeitabstand decalage desfase retardo latencia"},
		{keyType, "", "linktype dependencytype relationshiptype relationtype relationship relation type anordnungsbeziehung typedelien"},
		{keyLevel, "", "outlinelevel wbslevel indentlevel indent level gliederungsebene ebene niveauhierarchique niveau niveldeesquema niveldaestruturadetopicos nivel"},
		{keyWBS, "", "wbs wbscode wbsno wbsnumber wbsid outlinenumber outline psp pspcode gliederungsnummer edt eap"},
		{keyParent, "", "parent parenttask parentid summarytask sammelvorgang ubergeordnet tacheparente tareapadre tarefapai"},
		{keyRelease, "release releasetime releasedate earliest earlieststart ready notbefore",
			"readytime readydate availablefrom available arrival arrivaltime startnoearlierthan earlieststartdate freigabe fruhesterstart fruhesterbeginn debutauplustot " +
				"disponibilite liberacion iniciomastemprano liberacao"},
		{keyDeadline, "deadline latest latestend latestfinish", "deadlinedate finishby mustfinishby finishnolaterthan frist stichtag datelimite fechalimite datalimite"},
		{keyDue, "due duedate duetime dueby", "promised promisedate promiseddate deliverydate targetdate needby neededby fallig falligkeit falligam falligkeitsdatum termin " +
			"liefertermin lieferdatum echeance datedecheance datedelivraison vencimiento fechadevencimiento fechadeentrega entrega prazo vencimento datadeentrega datadevencimento"},
		{keyWeight, "", "weight tardinessweight latenessweight penalty latepenalty gewicht gewichtung poids peso"},
		{keyStart, "", "start startdate starttime starts begin begindate plannedstart scheduledstart plannedstartdate anfang beginn startdatum starttermin anfangsdatum debut " +
			"datededebut datedebut inicio comienzo fechadeinicio fechainicio datadeinicio datainicio"},
		{keyFinish, "", "finish finishdate finishtime end enddate endtime ends plannedfinish plannedend scheduledfinish ende enddatum endtermin fin datedefin datefin " +
			"fechadefin fechafin termino fim datadetermino datadefim datafim"},
		{keyComplete, "", "complete percentcomplete pctcomplete completed completion progress done percentdone abgeschlossen fortschritt fertig erledigt acheve avancement " +
			"completado avance progreso concluido concluida progresso"},
		{keyActualStart, "", "actualstart actualstartdate started istanfang istbeginn iststart aktuelleranfang debutreel comienzoreal inicioreal"},
		{keyActualEnd, "", "actualfinish actualend actualfinishdate actualenddate finished istende aktuellesende finreelle finreal terminoreal fimreal"},
		{keyRemaining, "", "remaining remainingduration restdauer verbleibendedauer dureerestante duracionrestante duracaorestante"},
	}
}

// heading is the text over a column.
type heading struct {
	text string
	// words and simple leave out a unit, and anything in brackets. Simple is the words as one.
	words  []string
	simple string
	// all has every word.
	all  []string
	unit unit
}

func readHeading(text string) heading {
	h, bare := heading{text: text, all: wordsOf(text)}, text
	if at := strings.IndexAny(text, "(["); at > 0 {
		bare = text[:at]
	}
	h.words = wordsOf(bare)
	// "Predecessor(s)" and "Optimistic (a)" name no unit, but "Time (h)" does.
	for _, word := range h.all[min(len(h.words), len(h.all)):] {
		if u, _ := unitNamed(word); u != 0 && h.unit == 0 && (len(word) > 1 || among(word, "h d j") || strings.Contains(text, " (s)")) {
			h.unit = u
		}
	}
	for at, word := range slices.Backward(h.words) {
		if u, _ := unitNamed(word); u != 0 && (len(word) > 2 || at > 0 && at == len(h.words)-1 && among(word, "h hr d s")) && h.unit == 0 {
			if h.unit = u; at > 0 && at == len(h.words)-1 && !among(h.words[0], "working work") {
				h.words = slices.DeleteFunc(slices.Clone(h.words[:at]), func(word string) bool { return among(word, "in en em") })
			}
		}
	}
	if h.simple = strings.Join(h.words, ""); strings.TrimSpace(bare) == "#" {
		h.simple = "no"
	} else if strings.HasSuffix(strings.TrimSpace(bare), "#") {
		h.simple += "no"
	}
	return h
}

// rank is how plainly the heading names a meaning, from 0, or -1 if it does not.
func (h *heading) rank(m *meaning) int {
	rank := 0
	for _, list := range [2]string{m.first, m.more} {
		for entry := range strings.FieldsSeq(list) {
			if entry == h.simple {
				return rank
			}
			rank++
		}
	}
	if h.suggests(m.key) {
		return rank
	}
	return -1
}

// suggests reports whether a heading has the telling word of a key among others, as "Immediate predecessors" has.
func (h *heading) suggests(key string) bool {
	has := func(stems string) bool { return anyStarts(h.words, stems) }
	const machine = "machine maschine maquina resource ressource recurso workcent equipment"
	switch key {
	case keyAfter:
		return has("predec prereq vorganger vorgaenger anteced anterior preceden precedent precedence preceding depend abhangig") && !has("type typ lag dependent dependant count")
	case keyBefore:
		return has("success nachfolger suces dependents")
	case keyDuration:
		return has("duration dauer duree duracion duracao") && !has("actual remaining baseline crash min max total rest") && !h.suggests(keyOptimistic) && !h.suggests(keyPessimistic)
	case keyOptimistic:
		return has("optimis otimis")
	case keyPessimistic:
		return has("pessimis pesimis")
	case keyPerPiece:
		return h.isPerPiece()
	case keyMachines:
		return has(machine) && has("alternat eligible usable possible allowed capable compatible candidate option qualified available moglich ausweich posible possive")
	case keySetup:
		return len(h.words) > 1 && has("setup") && !has("cost group family type")
	case people:
		return len(h.words) == 2 && isDigits(h.words[1]) && among(h.words[0], "resource person worker operator ressource recurso")
	}
	return false
}

func (h *heading) isPerPiece() bool {
	const pieces = "piece pc pcs unit part item each stuck stk unite pieza unidad peca unidade"
	last := len(h.all) - 1
	for last > 0 && !among(h.all[last], pieces) {
		last--
	}
	return last > 0 && (among(h.all[last-1], "per pro je par por") || strings.Contains(h.text, "/") || h.all[last] == "each") &&
		(h.unit != 0 || anyStarts(h.all[:last], "time run duration process zeit dauer temps duree tiempo tempo"))
}

// isHarmless reports whether the heading shows that its column has no bearing on a plan.
func (h *heading) isHarmless() bool {
	return among(h.simple, "id no nr uid es ef ls lf type mode kind tag tags url link") || anyStarts(h.words,
		"note comment remark descri detail cost price budget value slack float critical customer client categor phase group colo location site priorit risk baseline "+
			"created updated variance name title summary mode material famil bemerk notiz kommentar beschreib bezeichn kosten preis puffer kunde farbe remarque libelle cout prix marge "+
			"couleur nota comentario observa coste precio holgura custo preco folga fase neighbours early late")
}

// direction is keyAfter or keyBefore if the heading shows which way a column of other rows points.
func (h *heading) direction() string {
	switch phrase := strings.Join(h.words, " "); {
	case strings.Contains(phrase, "followed by") || strings.Contains(phrase, "required by") || strings.Contains(phrase, "required for") || strings.Contains(phrase, "needed"):
		return keyBefore
	case strings.Contains(phrase, "blocked by") || anyStarts(h.words, "wait requires needs previous prior after follows upstream voraussetz wartet attend requiert requiere requer"):
		return keyAfter
	case anyStarts(h.words, "blocks next enables unlocks feeds downstream suivant siguiente seguinte"):
		return keyBefore
	}
	return ""
}
